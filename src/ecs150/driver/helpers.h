/* Helpers for the main.c beside this file. When a result is wrong, they say so and call abort, so
 * that a debugger stops. main.c works on copies of the disks, and can be run again and again. */
#ifndef FSLAB_ECS150_DRIVER_HELPERS_H
#define FSLAB_ECS150_DRIVER_HELPERS_H

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ecs150/driver/functions.h"
#include "ecs150/driver/pattern.h"

#define HELPER static __attribute__((unused))

/* The call returns `wanted`, and prints nothing. */
#define EXPECT(call, wanted) EXPECT_PRINTING(call, wanted, NULL)
#define EXPECT_PRINTING(call, wanted, text) expect_call(__LINE__, #call, (call), wanted, text)
/* The last fs_read, which was asked for `count` bytes, gave the next `length` bytes of reads.bin.
 */
#define EXPECT_BUFFER(length, count) expect_buffer(__LINE__, length, count)
/* The two disks have the same FAT, the same files, and the same data in each file. */
#define EXPECT_DISK(name, expected_name) expect_disk(__LINE__, name, expected_name)

/* As `wanted`: any number from 0 up that no open descriptor has. */
#define A_DESCRIPTOR (-1000)

HELPER int fd[40];
static char guarded_buffer[GUARD_BYTES + MOST_CALL_BYTES + GUARD_BYTES];
HELPER char *const buffer = guarded_buffer + GUARD_BYTES;

static FILE *printed, *reads;
static int line_that_printed;
static int open_descriptors[40], open_count;

HELPER __attribute__((format(printf, 2, 3))) void fail(int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "main.c:%d: ", line);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    abort();
}

static FILE *must_open(const char *name, const char *mode)
{
    FILE *file = fopen(name, mode);
    if (file == NULL) {
        perror(name);
        fputs("Run this program inside the folder that holds main.c.\n", stderr);
        exit(2);
    }
    return file;
}

/* Returns the file's bytes, and then zeros up to `least` bytes. */
static unsigned char *load(const char *name, size_t least, size_t *length)
{
    FILE *file = must_open(name, "rb");
    fseek(file, 0, SEEK_END);
    *length = (size_t)ftell(file);
    rewind(file);
    unsigned char *bytes = calloc(1, *length + least + 1);
    if (bytes == NULL || fread(bytes, 1, *length, file) != *length)
        exit(2);
    fclose(file);
    return bytes;
}

HELPER void start(void)
{
    reads = must_open("reads.bin", "rb");
    if (freopen("printed.txt", "w", stdout) == NULL)
        exit(2);
    printed = must_open("printed.txt", "r");
    memset(guarded_buffer, GUARD_FILL, sizeof guarded_buffer);
    memset(fd, -1, sizeof fd);
}

HELPER void copy_disk(const char *name, const char *copy_name)
{
    size_t length;
    unsigned char *bytes = load(name, 0, &length);
    FILE *copy = must_open(copy_name, "wb");
    if (fwrite(bytes, 1, length, copy) != length || fclose(copy) != 0)
        exit(2);
    free(bytes);
}

HELPER char *data(char letter)
{
    static char bytes[MOST_CALL_BYTES + 1];
    pattern_fill(letter, bytes, MOST_CALL_BYTES);
    return bytes;
}

static void expect_result(int line, const char *call, int result, int wanted)
{
    if (wanted != A_DESCRIPTOR && result != wanted)
        fail(line, "%s returned %d, but should return %d", call, result, wanted);
    if (wanted == A_DESCRIPTOR && result < 0)
        fail(line, "%s returned %d, but should return a descriptor", call, result);
    for (int i = 0; wanted == A_DESCRIPTOR && i < open_count; i++) {
        if (open_descriptors[i] == result)
            fail(line, "%s returned %d, which is already open", call, result);
    }
    if (wanted == A_DESCRIPTOR)
        open_descriptors[open_count++] = result;
}

/* Tells the helpers that fs_close has closed this descriptor. */
HELPER void closed(int descriptor)
{
    for (int i = 0; i < open_count; i++) {
        if (open_descriptors[i] == descriptor)
            open_descriptors[i] = open_descriptors[--open_count];
    }
}

/* Your own debugging text is shown at once, and counts as wrong only at the end. */
HELPER void expect_call(int line, const char *call, int result, int wanted, const char *text)
{
    static char got[1 << 16];
    fflush(stdout);
    clearerr(printed);
    got[fread(got, 1, sizeof got - 1, printed)] = '\0';
    fputs(got, stderr);
    expect_result(line, call, result, wanted);
    if (text != NULL && strcmp(got, text) != 0)
        fail(line, "%s printed the text above, but should print:\n%s", call, text);
    if (text == NULL && got[0] != '\0' && line_that_printed == 0)
        line_that_printed = line;
}

HELPER void expect_buffer(int line, long length, long count)
{
    for (long i = 0; i < length; i++) {
        const int wanted = getc(reads);
        if ((unsigned char)buffer[i] != wanted)
            fail(line, "buffer[%ld] is 0x%02x, but should be 0x%02x", i, (unsigned char)buffer[i],
                 (unsigned)wanted);
    }
    for (long i = -GUARD_BYTES; i < count + GUARD_BYTES; i++) {
        if ((i < 0 || i >= count) && buffer[i] != GUARD_FILL)
            fail(line, "fs_read changed buffer[%ld], but the buffer has only %ld bytes", i, count);
    }
    memset(buffer, GUARD_FILL, (size_t)count);
}

static size_t number_at(const unsigned char *bytes, int width)
{
    return width == 0 ? 0 : bytes[0] + 256 * number_at(bytes + 1, width - 1);
}

static void expect_file(int line, const unsigned char *got, const unsigned char *wanted,
                        size_t entry)
{
    const char *name = (const char *)wanted + entry;
    const size_t size = number_at(wanted + entry + 16, 4);
    size_t block = number_at(wanted + entry + 20, 2);
    if (number_at(got + entry + 16, 4) != size)
        fail(line, "on the disk, \"%s\" has size %zu, but should have %zu", name,
             number_at(got + entry + 16, 4), size);
    if (number_at(got + entry + 20, 2) != block)
        fail(line, "on the disk, the first block of \"%s\" is %zu, but should be %zu", name,
             number_at(got + entry + 20, 2), block);
    for (size_t offset = 0; offset < size; offset++) {
        if (offset > 0 && offset % 4096 == 0)
            block = number_at(wanted + 4096 + 2 * block, 2);
        const size_t at = (number_at(wanted + 12, 2) + block) * 4096 + offset % 4096;
        if (got[at] != wanted[at])
            fail(line, "on the disk, byte %zu of \"%s\" is 0x%02x, but should be 0x%02x", offset,
                 name, got[at], wanted[at]);
    }
}

HELPER void expect_disk(int line, const char *name, const char *expected_name)
{
    size_t length, wanted_length;
    unsigned char *wanted = load(expected_name, 0, &wanted_length);
    unsigned char *got = load(name, wanted_length, &length);
    if (length != wanted_length || memcmp(got, wanted, 17) != 0)
        fail(line, "the disk's length or its superblock has changed");
    for (size_t i = 0; i < number_at(wanted + 14, 2); i++) {
        const size_t at = 4096 + 2 * i;
        if (number_at(got + at, 2) != number_at(wanted + at, 2))
            fail(line, "on the disk, FAT entry %zu is %zu, but should be %zu", i,
                 number_at(got + at, 2), number_at(wanted + at, 2));
    }
    for (size_t i = 0; i < 128; i++) {
        const size_t entry = number_at(wanted + 10, 2) * 4096 + 32 * i;
        if (strncmp((char *)got + entry, (char *)wanted + entry, 16) != 0)
            fail(line, "on the disk, entry %zu has the name \"%.16s\", but should have \"%s\"", i,
                 (char *)got + entry, (char *)wanted + entry);
        if (wanted[entry] != '\0')
            expect_file(line, got, wanted, entry);
    }
    free(got);
    free(wanted);
}

HELPER int finish(void)
{
    if (line_that_printed != 0)
        fail(line_that_printed, "this call printed text on stdout, but should print nothing");
    fputs("All results are right.\n", stderr);
    fclose(printed);
    fclose(reads);
    return 0;
}

#endif
