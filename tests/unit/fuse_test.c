/* The FUSE server, with this test playing the kernel. */
#include "fuse/kernel.h"
#include "support/test.h"

#ifdef HAVE_FUSE

#include <errno.h>
#include <sys/stat.h>

#include "support/kernel.h"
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
    EXPECT_EQ(ASK_PLAIN(GETATTR, file, ""), ESTALE);
    /* This one is never released: closing the server must free it. */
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

TEST(fuse_refuses_malformed_requests)
{
    struct image image = sample_blank(&samples[1]);
    EXPECT_OK(server_open(image.volume, false, NULL, &kernel.server));
    EXPECT_EQ(ASK(INIT, 0, "", fuse_init_in, .major = 7, .minor = 8), EPROTO);
    EXPECT_OK(ASK(INIT, 0, "", fuse_init_in, .major = 7, .minor = 31));
    EXPECT_EQ(ASK_PLAIN(FORGET, 99, ""), -1);
    EXPECT_EQ(ask(4000, FUSE_ROOT_ID, "", 0, ""), ENOSYS);
    EXPECT_EQ(ASK_PLAIN(LOOKUP, FUSE_ROOT_ID, "no end"), EINVAL);
    EXPECT_EQ(ASK_PLAIN(WRITE, FUSE_ROOT_ID, "short"), EINVAL);
    EXPECT_EQ(ASK_PLAIN(GETATTR, 99, ""), ESTALE);
    EXPECT_EQ(ASK(READDIR, FUSE_ROOT_ID, "", fuse_read_in, .fh = 5), EBADF);
    EXPECT_EQ(ASK(MKDIR, FUSE_ROOT_ID, "d|", fuse_mkdir_in, 0), EPERM);
    const uint64_t file = create("f|");
    EXPECT_EQ(ASK(WRITE, file, "ab", fuse_write_in, .size = 3), EINVAL);
    EXPECT_EQ(ASK(WRITE, file, "ab", fuse_write_in, .offset = UINT32_MAX, .size = 2), EFBIG);
    EXPECT_OK(server_close(kernel.server));
    image_close(&image);
}

#endif
