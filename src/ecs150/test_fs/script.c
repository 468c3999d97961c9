/* Runs a script of test_fs.x. Each line has a verb and its arguments, separated by tabs. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ecs150/fs.h"
#include "ecs150/test_fs/test_fs.h"
#include "lib/base/output.h"

struct script {
    const char *disk;
    bool mounted;
    int fd;
    char *fields[SCRIPT_MAX_FIELDS]; /* NULL after the line's last field */
};

void split_fields(char *line, char **fields, size_t count)
{
    char *rest = NULL;
    for (size_t i = 0; i < count; i++)
        fields[i] = strtok_r(i == 0 ? line : NULL, "\t", &rest);
}

int script_number(const char *text)
{
    return (int)(unsigned)strtol(text, NULL, 10);
}

static bool report(const struct script *script, bool succeeded, const char *error_message)
{
    if (succeeded)
        printf("%s successful.\n", script->fields[0]);
    return succeeded || print_error(error_message);
}

static bool is_word(const char *field, const char *word)
{
    return field != NULL && strcmp(field, word) == 0;
}

static bool is_unknown_data_source(const char *field)
{
    return field != NULL && !is_word(field, "DATA") && !is_word(field, "FILE");
}

static bool run_write(const struct script *script)
{
    char *data = script->fields[2];
    if (is_unknown_data_source(script->fields[1])) {
        fputs("Could not find data to write: Success\n", stderr);
        return false;
    }
    if (data == NULL)
        return print_error("missing argument");

    int64_t written;
    if (is_word(script->fields[1], "DATA")) {
        written = fs_write(script->fd, data, strlen(data));
    } else {
        int host_fd;
        uint64_t size;
        if (!open_host_file(data, &host_fd, &size))
            return false;
        const bool copied = copy_in(host_fd, script->fd, &written);
        close(host_fd);
        if (!copied)
            return false;
    }
    if (written >= 0)
        printf("Wrote %" PRId64 " bytes to file.\n", written);
    return written >= 0 || print_error("write error");
}

static bool load_host_file(const char *path, struct output *content)
{
    int fd;
    uint64_t size;
    if (!open_host_file(path, &fd, &size))
        return false;
    errno = -output_read_from(content, fd, SIZE_MAX);
    const bool loaded = errno == 0 || print_system_error("read");
    close(fd);
    return loaded;
}

static bool read_and_compare(const struct script *script, int wanted, struct output *expected)
{
    /* A read cannot return more than the file's size, so that size limits the buffer. Bytes that
     * are not read are compared as zeros. */
    const int size = fs_stat(script->fd);
    const size_t asked = (size_t)(size >= 0 && size < wanted ? size : size < 0 ? 0 : wanted);
    char *buffer = calloc((asked > expected->length ? asked : expected->length) + 1, 1);
    if (buffer == NULL)
        return print_system_error("calloc");
    const int count = fs_read(script->fd, buffer, asked);
    if (count >= 0 && memcmp(buffer, output_string(expected), expected->length + 1) == 0)
        printf("Read %d bytes from file. Compared %zu correct.\n", count, expected->length);
    else if (count >= 0)
        printf("Read unexpected data! %s read vs given %s\n", buffer, output_string(expected));
    free(buffer);
    return count >= 0 || print_error("read error");
}

static bool run_read(const struct script *script)
{
    if (is_unknown_data_source(script->fields[2]))
        return print_error("Invalid data description");
    if (script->fields[3] == NULL)
        return print_error("missing argument");
    struct output expected = {0};
    bool succeeded = true;
    if (is_word(script->fields[2], "DATA"))
        output_text(&expected, script->fields[3]);
    else
        succeeded = load_host_file(script->fields[3], &expected);
    const int wanted = script_number(script->fields[1]);
    succeeded = succeeded && (expected.status == 0 || print_system_error("malloc")) &&
                (wanted >= 0 || print_error("invalid data read length")) &&
                read_and_compare(script, wanted, &expected);
    output_close(&expected);
    return succeeded;
}

static bool run_line(struct script *script)
{
    const char *verb = script->fields[0];
    const char *operand = script->fields[1];
    if (is_word(verb, "MOUNT")) {
        script->mounted = true;
        return report(script, fs_mount(script->disk) == 0, "Cannot mount disk");
    }
    if (is_word(verb, "UMOUNT")) {
        const bool unmounted = !script->mounted || fs_umount() == 0;
        script->mounted = false;
        return report(script, unmounted, "Cannot unmount");
    }
    if (is_word(verb, "CREATE"))
        return report(script, fs_create(operand) == 0, "Cannot create file");
    if (is_word(verb, "DELETE"))
        return report(script, fs_delete(operand) == 0, "Cannot delete file");
    if (is_word(verb, "OPEN")) {
        script->fd = fs_open(operand);
        return report(script, script->fd >= 0, "Cannot open file");
    }
    if (is_word(verb, "CLOSE"))
        return report(script, fs_close(script->fd) == 0, "Cannot close file");
    if (is_word(verb, "SEEK") && operand == NULL)
        return print_error("missing argument");
    if (is_word(verb, "SEEK"))
        return report(script,
                      script_number(operand) >= 0 &&
                          fs_lseek(script->fd, (size_t)script_number(operand)) == 0,
                      "Cannot seek to position");
    return is_word(verb, "WRITE") ? run_write(script) : !is_word(verb, "READ") || run_read(script);
}

bool run_script(const char *disk, const char *script_path)
{
    FILE *file = fopen(script_path, "r");
    if (file == NULL)
        return print_system_error("fopen");
    struct script script = {.disk = disk, .fd = -1};
    char line[SCRIPT_LINE_BYTES];
    bool succeeded = true;
    while (succeeded && fgets(line, sizeof line, file) != NULL) {
        line[strcspn(line, "\n")] = '\0';
        split_fields(line, script.fields, SCRIPT_MAX_FIELDS);
        if (script.fields[0] == NULL)
            break;
        succeeded = run_line(&script);
    }
    succeeded = succeeded && (!ferror(file) || print_system_error("fgets"));
    fclose(file);
    return succeeded &&
           (!script.mounted || fs_umount() == 0 || print_error("Cannot unmount diskname"));
}
