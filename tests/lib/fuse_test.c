/* The FUSE server, with this test playing the kernel. */
#include "lib/fuse/kernel.h"
#include "support/test.h"

#ifdef HAVE_FUSE

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "support/kernel.h"
#include "support/machine.h"
#include "support/samples.h"
#include "support/snapshot.h"

static uint64_t create(const char *name)
{
    EXPECT_OK(ASK(CREATE, FUSE_ROOT_ID, name, fuse_create_in, 0));
    return entry_in_answer().nodeid;
}

static void try_a_file(const struct sample *sample)
{
    test_context("%s", sample->name);
    const uint64_t file = create("f|");
    EXPECT_OK(ASK(WRITE, file, "hello", fuse_write_in, .offset = 2, .size = 5));
    EXPECT_OK(ASK(SETATTR, file, "", fuse_setattr_in, .valid = FATTR_SIZE, .size = 4));
    EXPECT_OK(ASK(SETATTR, file, "", fuse_setattr_in, .valid = FATTR_SIZE, .size = 6));
    EXPECT_OK(ASK(RENAME, FUSE_ROOT_ID, "f|g|", fuse_rename_in, FUSE_ROOT_ID));
    EXPECT_OK(ASK_PLAIN(LOOKUP, FUSE_ROOT_ID, "g|"));
    EXPECT(entry_in_answer().nodeid == file && entry_in_answer().attr.mode == (S_IFREG | 0644));

    EXPECT_OK(ASK_PLAIN(UNLINK, FUSE_ROOT_ID, "g|"));
    EXPECT_OK(ASK(READ, file, "", fuse_read_in, .size = 100));
    EXPECT(kernel.answer_length == 6 && memcmp(kernel.answer, "\0\0he\0\0", 6) == 0);
    EXPECT_OK(ASK(RELEASE, file, "", fuse_release_in, 0));
    EXPECT(create("next|") != file);
    /* Neither is ever forgotten: closing the server must free both. */
    EXPECT_OK(ASK_PLAIN(UNLINK, FUSE_ROOT_ID, "next|"));
}

TEST(fuse_keeps_an_open_file_usable_and_frees_it_at_last)
{
    for (const struct sample *sample = samples; sample->name != NULL; sample++) {
        struct image image = sample_busy(sample);
        const bool read_only = image.volume->ops->resize == NULL;
        EXPECT_OK(server_open(image.volume, read_only, NULL, &kernel.server));
        if (read_only)
            EXPECT_EQ(ASK_PLAIN(UNLINK, FUSE_ROOT_ID, "one|"), EROFS);
        else
            try_a_file(sample);
        EXPECT_OK(server_close(kernel.server));
        expect_clean(image.volume);
        image_close(&image);
    }
}

TEST(fuse_lists_each_name_once_while_names_go)
{
    struct image image = sample_busy(&samples[4]);
    EXPECT_OK(server_open(image.volume, false, NULL, &kernel.server));
    EXPECT_OK(ASK_PLAIN(LOOKUP, FUSE_ROOT_ID, "many|"));
    const uint64_t many = entry_in_answer().nodeid;
    EXPECT_EQ(ASK_PLAIN(RMDIR, FUSE_ROOT_ID, "many|"), ENOTEMPTY);
    EXPECT_OK(ASK_PLAIN(OPENDIR, many, ""));
    for (uint64_t offset = 0;; offset++) {
        struct fuse_dirent entry;
        char name[16] = {0};
        EXPECT_OK(ASK(READDIR, many, "", fuse_read_in, .offset = offset, .size = 32));
        if (kernel.answer_length == 0)
            break;
        memcpy(&entry, kernel.answer, FUSE_NAME_OFFSET);
        memcpy(name, kernel.answer + FUSE_NAME_OFFSET, entry.namelen);
        name[entry.namelen] = '|';
        EXPECT_EQ(entry.off, offset + 1);
        EXPECT_EQ(ASK_PLAIN(UNLINK, many, name), offset < 2 ? ENOENT : 0);
    }
    EXPECT_OK(ASK_PLAIN(RMDIR, FUSE_ROOT_ID, "many|"));
    EXPECT_OK(server_close(kernel.server));
    expect_clean(image.volume);
    image_close(&image);
}

/* Serves a blank image from a machine whose writes reach its medium only when they are synced. */
static struct image serve_on_machine(struct machine *machine)
{
    struct image image = sample_blank(&samples[1]);
    uint8_t *bytes = disk_bytes(image.disk);
    machine_start(machine, bytes, (size_t)disk_size(image.disk));
    free(bytes);
    image_close(&image);
    struct disk *disk;
    EXPECT_OK(machine_open(machine, (struct disk_options){.access = DISK_WRITE}, &disk));
    EXPECT_OK(image_attach(&image, disk, NULL));
    EXPECT_OK(server_open(image.volume, false, NULL, &kernel.server));
    return image;
}

TEST(fuse_fsync_puts_the_image_on_the_medium)
{
    static const uint32_t opcodes[] = {FUSE_FSYNC, FUSE_FSYNCDIR};
    for (size_t i = 0; i < COUNT_OF(opcodes); i++) {
        test_context("opcode %u", opcodes[i]);
        struct machine machine;
        struct image image = serve_on_machine(&machine);
        const uint64_t file = create("f|");
        const uint64_t node = opcodes[i] == FUSE_FSYNC ? file : FUSE_ROOT_ID;
        EXPECT_OK(ASK(WRITE, file, "hello", fuse_write_in, .size = 5));
        EXPECT(machine.image.unsynced.count > 0);
        EXPECT_OK(ask(opcodes[i], node, "", 0, ""));
        EXPECT_EQ(machine.image.unsynced.count, 0);

        EXPECT_OK(ASK(WRITE, file, "again", fuse_write_in, .size = 5));
        machine_plan(&machine, MISHAP_ERROR, 0);
        EXPECT_EQ(ask(opcodes[i], node, "", 0, ""), EIO);
        EXPECT_OK(server_close(kernel.server));
        image_close(&image);
        machine_end(&machine);
    }
}

TEST(fuse_frees_at_the_end_what_forget_failed_to_free)
{
    struct machine machine;
    struct image image = serve_on_machine(&machine);
    const uint64_t file = create("f|");
    EXPECT_OK(ASK(WRITE, file, "hello", fuse_write_in, .size = 5));
    EXPECT_OK(ASK_PLAIN(UNLINK, FUSE_ROOT_ID, "f|"));
    machine_plan(&machine, MISHAP_ERROR, 0);
    ASK(FORGET, file, "", fuse_forget_in, 1);
    EXPECT(machine.struck);
    EXPECT_EQ(damage_count(image.volume), 1);
    EXPECT_OK(server_close(kernel.server));
    expect_clean(image.volume);
    image_close(&image);
    machine_end(&machine);
}

TEST(fuse_refuses_malformed_requests)
{
    struct image image = sample_blank(&samples[1]);
    EXPECT_OK(server_open(image.volume, false, NULL, &kernel.server));
    EXPECT_EQ(ASK(INIT, 0, "", fuse_init_in, .major = 7, .minor = 8), EPROTO);
    EXPECT_OK(ASK(INIT, 0, "", fuse_init_in, .major = 7, .minor = 31));
    EXPECT_EQ(ASK_PLAIN(FORGET, 99, ""), -1);
    EXPECT_EQ(ASK(FORGET, 99, "", fuse_forget_in, 1), -1);
    EXPECT_EQ(ASK(FORGET, FUSE_ROOT_ID, "", fuse_forget_in, 1), -1);
    EXPECT_EQ(ASK(BATCH_FORGET, 0, "short", fuse_batch_forget_in, .count = UINT32_MAX), -1);
    EXPECT_EQ(ask(4000, FUSE_ROOT_ID, "", 0, ""), ENOSYS);
    EXPECT_EQ(ASK_PLAIN(LOOKUP, FUSE_ROOT_ID, "no end"), EINVAL);
    EXPECT_EQ(ASK_PLAIN(WRITE, FUSE_ROOT_ID, "short"), EINVAL);
    EXPECT_EQ(ASK_PLAIN(GETATTR, 99, ""), ESTALE);
    EXPECT_EQ(ASK(READDIR, FUSE_ROOT_ID, "", fuse_read_in, .fh = 5), EBADF);
    EXPECT_EQ(ASK(MKDIR, FUSE_ROOT_ID, "d|", fuse_mkdir_in, 0), EPERM);
    const uint64_t file = create("f|");
    EXPECT_EQ(ASK_PLAIN(GETATTR, file + (UINT64_C(1) << 32), ""), ESTALE);
    EXPECT_EQ(ASK(WRITE, file, "ab", fuse_write_in, .size = 3), EINVAL);
    EXPECT_EQ(ASK(WRITE, file, "ab", fuse_write_in, .offset = UINT32_MAX, .size = 2), EFBIG);
    EXPECT_OK(server_close(kernel.server));
    image_close(&image);
}

#endif
