/* Builds disk images from the text on standard input, so that tests hold no opaque binaries. It
 * shares no code with the product. docs/testing.md describes the language. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LINE_BYTES = 8192, BLOCK = 1024, DISK = 128 * BLOCK, ROOT = 127, INODES_AT = 16 };

static FILE *image;
static char *rest; /* of the line */
static unsigned line_number;

static void require(bool condition, const char *what)
{
    if (!condition) {
        fprintf(stderr, "imagetext: line %u: %s\n", line_number, what);
        exit(EXIT_FAILURE);
    }
}

static bool at_end(void)
{
    rest += strspn(rest, " \n");
    return *rest == '\0' || *rest == '#';
}

static bool accept(const char *word)
{
    const size_t length = strlen(word);
    if (at_end() || strncmp(rest, word, length) != 0 || strchr(" \n", rest[length]) == NULL)
        return false;
    rest += length;
    return true;
}

static long long number(void)
{
    char *start = rest;
    const long long value = strtoll(start, &rest, 0);
    require(rest != start, "expected a number");
    return value;
}

/* In double quotes, with \xNN for any byte. */
static size_t string(uint8_t bytes[LINE_BYTES])
{
    size_t length = 0;
    require(!at_end() && *rest++ == '"', "expected a string");
    for (; *rest != '"'; length++) {
        require(*rest != '\0', "unfinished string");
        const bool escape = rest[0] == '\\' && rest[1] == 'x' && rest[2] != '\0' && rest[3] != '\0';
        bytes[length] =
            escape ? (uint8_t)strtol((char[]){rest[2], rest[3], 0}, NULL, 16) : (uint8_t)*rest;
        rest += escape ? 4 : 1;
    }
    rest++;
    return length;
}

static void put(long long offset, const void *bytes, size_t length)
{
    require(image != NULL && pwrite(fileno(image), bytes, length, offset) == (ssize_t)length,
            "cannot write");
}

static void resize(long long size)
{
    require(image != NULL && ftruncate(fileno(image), size) == 0, "cannot resize");
}

static void open_image(const char *mode)
{
    require(!at_end() && (image == NULL || fclose(image) == 0), "expected a name");
    rest[strcspn(rest, " \n")] = '\0';
    image = fopen(rest, mode);
    require(image != NULL, "cannot open");
    rest += strlen(rest);
}

static void put_marks(void)
{
    uint8_t list[INODES_AT] = {0};
    while (!at_end()) {
        const long long first = number();
        const long long last = *rest == '-' ? -number() : first;
        require(first >= 0 && last < 128, "no such block");
        for (long long block = first; block <= last; block++)
            list[block / 8] |= (uint8_t)(0x80 >> block % 8);
    }
    put(0, list, sizeof list);
}

static void put_inode(void)
{
    const long long index = number();
    uint8_t inode[LINE_BYTES] = {0};
    require(string(inode) <= 5, "long name");
    const int used = accept("free") ? 0 : 0x80;
    const int directory = accept("dir") ? 0x80 : 0;
    inode[5] = (uint8_t)(used | (accept("size") ? number() : 0));
    inode[6] = (uint8_t)(accept("at") ? number() : 0);
    inode[7] = (uint8_t)(directory | (accept("in") ? number() : ROOT));
    put(INODES_AT + 8 * index, inode, 8);
}

/* Strings, and little-endian numbers of the width last named, one after another. */
static void put_fields(long long offset)
{
    size_t width = 1;
    while (!at_end()) {
        uint8_t bytes[LINE_BYTES];
        width = accept("u8")    ? 1
                : accept("u16") ? 2
                : accept("u32") ? 4
                : accept("u64") ? 8
                                : width;
        size_t length = width;
        if (!at_end() && *rest == '"') {
            length = string(bytes);
        } else {
            const unsigned long long value = (unsigned long long)number();
            for (size_t i = 0; i < width; i++)
                bytes[i] = (uint8_t)(value >> 8 * i);
        }
        put(offset, bytes, length);
        offset += (long long)length;
    }
}

static void run_line(void)
{
    if (accept("disk")) {
        open_image("wb");
        resize(DISK);
        put(0, "\x80", 1);
    } else if (accept("file")) {
        open_image("wb");
    } else if (accept("edit")) {
        open_image("r+b");
    } else if (accept("length")) {
        resize(number());
    } else if (accept("marked")) {
        put_marks();
    } else if (accept("inode")) {
        put_inode();
    } else if (accept("block")) {
        put_fields(number() * BLOCK);
    } else if (accept("at")) {
        put_fields(number());
    }
    require(at_end(), "unexpected word");
}

int main(void)
{
    static char line[LINE_BYTES];
    while (fgets(line, sizeof line, stdin) != NULL) {
        line_number++;
        rest = line;
        run_line();
    }
    require(image == NULL || fclose(image) == 0, "cannot close");
    return EXIT_SUCCESS;
}
