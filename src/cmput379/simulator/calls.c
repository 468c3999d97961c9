/* The handout's ten functions, fs_mount to fs_cd. Each one tests for the handout's errors in the
 * handout's order, and prints the first error that applies. C, D, R, W, E and O call an
 * operation in format/operations.c, and then commit the result. */
#include "cmput379/FileSystem.h"

#include <stdlib.h>

#include "cmput379/format/check.h"
#include "cmput379/format/cmput379.h"
#include "cmput379/simulator/explain.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/disk/host.h"

/* The library prints the output of a call at this point. See library.c. */
static void end_call(struct session *session)
{
    if (session->after_call != NULL)
        session->after_call(session);
}

/* Prints one of the handout's errors, and with --explain also the reason. */
static void refuse(struct session *session, enum message message, struct name name, int number)
{
    print_error(session, message, name.text, number);
    explain_refusal(session, message, name, number);
}

/* Writes an operation's changes to the image if `status` is 0. Otherwise, or if the write fails,
 * drops the changes and prints the cause. */
static void commit(struct session *session, int status)
{
    status = volume_finish(&session->fs->volume, status);
    if (status == 0)
        return;
    handle_host_failure(session, session->disk_name, status);
    /* Stop the script, unless the image is read-only: L and R still work on such an image. */
    if (!host_forbids_writing(disk_write_error(session->fs->volume.disk)))
        session->halted = true;
}

/* Each require_ function below returns true, or prints an error and returns false. */

/* The user may have restored the image from a backup while fs waited for input. If so, this stops
 * the script, so that the old superblock in memory does not overwrite the backup. */
static bool require_unchanged_image(struct session *session)
{
    const int status = cmput379_verify_unchanged(session->fs);
    session->waited_for_input = false;
    if (status != 0) {
        handle_host_failure(session, session->disk_name, status);
        session->halted = true;
    }
    return status == 0;
}

static bool require_mounted(struct session *session)
{
    if (session->fs == NULL) {
        print_error(session, MESSAGE_NOT_MOUNTED, NULL, 0);
        explain(session, "no M command has succeeded yet");
        return false;
    }
    return !session->waited_for_input || require_unchanged_image(session);
}

static bool require_argument(struct session *session, bool valid, const char *function)
{
    if (!valid)
        print_error(session, MESSAGE_BAD_ARGUMENT, function, 0);
    return valid;
}

/* A quick test, since a script's names never have one. Each byte from 1 to 32 makes it true. */
static bool may_have_blank(struct name name)
{
    const uint64_t each_byte = UINT64_MAX / 0xFF;
    const uint64_t low_bits = name_as_number(name) & 0x7F * each_byte;
    return ((low_bits + 0x7F * each_byte) & ~(low_bits + (0x7F - ' ') * each_byte) &
            0x80 * each_byte) != 0;
}

static struct name trim(struct name name)
{
    name = name_from(name.text + strspn(name.text, " \t"));
    for (size_t end = strlen(name.text); end > 0 && strchr(" \t", name.text[end - 1]);)
        name.text[--end] = '\0';
    return name;
}

/* Requires a name that is not empty, and then a mounted disk. Stores the name in `*name`, without
 * the spaces and tabs at its ends. */
static bool require_name_and_disk(struct session *session, const char *given, const char *function,
                                  struct name *name)
{
    *name = name_from(given != NULL ? given : "");
    if (may_have_blank(*name))
        *name = trim(*name);
    return require_argument(session, name->text[0] != '\0', function) && require_mounted(session);
}

/* Returns the inode of `name` in the working directory, or NO_INODE. */
static unsigned find_entry(const struct session *session, struct name name)
{
    return name_is_reserved(name) ? NO_INODE
                                  : inode_find(&session->fs->super, session->directory, name);
}

static bool require_file(struct session *session, struct name name, unsigned *index)
{
    *index = find_entry(session, name);
    const bool found = *index != NO_INODE && is_file(inode_get(&session->fs->super, *index));
    if (!found)
        refuse(session, MESSAGE_NO_FILE, name, 0);
    return found;
}

static bool means_no_disk(int status)
{
    return status == -ENOENT || status == -ENOTDIR || status == -EISDIR || status == -ELOOP ||
           status == -ENAMETOOLONG || status == -ERR_NOT_A_FILE;
}

/* Mounts `fs` if it passes the consistency checks. Otherwise prints the error code and frees `fs`.
 * Returns 0 in both cases, or -ENOMEM. */
static int mount_if_consistent(struct session *session, const char *name, struct cmput379 *fs)
{
    struct report report = {0};
    char *name_copy = strdup(name);
    const int status =
        name_copy != NULL
            ? cmput379_check_superblock(&fs->super, disk_size(fs->volume.disk), &report)
            : -ENOMEM;
    const struct finding *error =
        status == 0 ? edition_mount_error(session->edition, &report) : NULL;
    if (error != NULL) {
        print_error(session, MESSAGE_INCONSISTENT, name,
                    edition_code(session->edition, error->rule));
        explain(session, "%s. %s [%s]", error->detail, error->rule->requirement, error->rule->name);
    }
    if (status == 0 && error == NULL) {
        session_end(session);
        session->fs = fs;
        session->disk_name = name_copy;
        session->directory = ROOT_INODE;
    } else {
        volume_close(&fs->volume);
        free(name_copy);
    }
    report_free(&report);
    return status;
}

static void mount(struct session *session, const char *name)
{
    struct disk *disk;
    struct cmput379 *fs;
    int status = session->disks.find(session->disks.context, name, session_disk(session), &disk);
    if (means_no_disk(status)) {
        print_error(session, MESSAGE_NO_DISK, name, 0);
        /* If the name includes a folder, the folder may be missing, and create_fs would fail. */
        const bool can_be_made = status == -ENOENT && strchr(name, '/') == NULL;
        explain(session, "%s: %s%s", escaped(name).text, status_text(status),
                can_be_made ? "; create_fs makes a disk" : "");
        return;
    }
    if (status == 0)
        status = cmput379_open(disk, &fs);
    if (status == 0)
        status = mount_if_consistent(session, name, fs);
    if (status != 0) {
        handle_host_failure(session, name, status);
        session->halted = true;
    }
}

void fs_mount(char *name)
{
    struct session *session = session_current();
    if (require_argument(session, name != NULL, __func__))
        mount(session, name);
    end_call(session);
}

void fs_create(char *name, int size)
{
    struct session *session = session_current();
    struct name entry;
    if (require_name_and_disk(session, name, __func__, &entry)) {
        unsigned index;
        /* A negative size gets the same error as a size that is too large. */
        const unsigned blocks = size < 0 ? BLOCK_COUNT : (unsigned)size;
        const int status = cmput379_create(session->fs, session->directory, entry, blocks, &index);
        if (status == -ERR_NO_ENTRIES)
            refuse(session, MESSAGE_NO_INODE, entry, size);
        else if (status == -EEXIST)
            refuse(session, MESSAGE_EXISTS, entry, size);
        else if (status == -ERR_NO_BLOCKS)
            refuse(session, MESSAGE_CANNOT_ALLOCATE, entry, size);
        else
            commit(session, status);
    }
    end_call(session);
}

void fs_delete(char *name)
{
    struct session *session = session_current();
    struct name entry;
    if (require_name_and_disk(session, name, __func__, &entry)) {
        const unsigned index = find_entry(session, entry);
        if (index == NO_INODE)
            refuse(session, MESSAGE_NO_ENTRY, entry, 0);
        else
            commit(session, cmput379_delete(session->fs, index));
    }
    end_call(session);
}

void fs_read(char *name, int block_num)
{
    struct session *session = session_current();
    struct name entry;
    unsigned index;
    if (require_name_and_disk(session, name, __func__, &entry) &&
        require_file(session, entry, &index)) {
        const unsigned block = block_num < 0 ? BLOCK_COUNT : (unsigned)block_num;
        const int status = cmput379_read_block(session->fs, index, block, session->buffer);
        if (status == -ERANGE)
            refuse(session, MESSAGE_NO_BLOCK, entry, block_num);
        else if (status != 0)
            commit(session, status);
    }
    end_call(session);
}

void fs_write(char *name, int block_num)
{
    struct session *session = session_current();
    struct name entry;
    unsigned index;
    if (require_name_and_disk(session, name, __func__, &entry) &&
        require_file(session, entry, &index)) {
        const unsigned block = block_num < 0 ? BLOCK_COUNT : (unsigned)block_num;
        const int status = cmput379_write_block(session->fs, index, block, session->buffer);
        if (status == -ERANGE)
            refuse(session, MESSAGE_NO_BLOCK, entry, block_num);
        else
            commit(session, status);
    }
    end_call(session);
}

void fs_buff(uint8_t buff[1024])
{
    struct session *session = session_current();
    if (require_argument(session, buff != NULL, __func__) && require_mounted(session))
        copy_many_bytes(session->buffer, buff, BLOCK_BYTES);
    end_call(session);
}

void fs_ls(void)
{
    struct session *session = session_current();
    if (require_mounted(session))
        print_listing(session);
    end_call(session);
}

void fs_resize(char *name, int new_size)
{
    struct session *session = session_current();
    struct name entry;
    unsigned index;
    if (require_name_and_disk(session, name, __func__, &entry) &&
        require_file(session, entry, &index)) {
        const int status =
            new_size > 0 ? cmput379_resize(session->fs, index, (unsigned)new_size) : -ERR_NO_BLOCKS;
        if (status == -ERR_NO_BLOCKS)
            refuse(session, MESSAGE_CANNOT_EXPAND, entry, new_size);
        else
            commit(session, status);
    }
    end_call(session);
}

void fs_defrag(void)
{
    struct session *session = session_current();
    if (require_mounted(session))
        commit(session, cmput379_defrag(session->fs));
    end_call(session);
}

static void change_directory(struct session *session, struct name name)
{
    const struct superblock *super = &session->fs->super;
    if (name_is_reserved(name)) {
        if (strcmp(name.text, "..") == 0 && session->directory != ROOT_INODE)
            session->directory = inode_get(super, session->directory).parent;
        return;
    }
    const unsigned index = find_entry(session, name);
    if (index != NO_INODE && is_directory(inode_get(super, index)))
        session->directory = index;
    else
        refuse(session, MESSAGE_NO_DIRECTORY, name, 0);
}

void fs_cd(char *name)
{
    struct session *session = session_current();
    struct name entry;
    if (require_name_and_disk(session, name, __func__, &entry))
        change_directory(session, entry);
    end_call(session);
}
