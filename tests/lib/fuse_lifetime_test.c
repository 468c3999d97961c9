/* A node lives until the kernel forgets it, and its space comes back as soon as it does. */
#include "lib/fuse/kernel.h"
#include "support/test.h"

#ifdef HAVE_FUSE

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib/fuse/channel.h"
#include "support/kernel.h"
#include "support/samples.h"
#include "support/snapshot.h"

static void on_writable_formats(void (*body)(struct volume *volume))
{
    for (const struct sample *sample = samples; sample->name != NULL; sample++) {
        test_context("%s", sample->name);
        struct image image = sample_blank(sample);
        if (image.volume->ops->resize != NULL) {
            EXPECT_OK(server_open(image.volume, false, NULL, &kernel.server));
            body(image.volume);
            EXPECT_OK(server_close(kernel.server));
            expect_clean(image.volume);
        }
        image_close(&image);
    }
}

static uint32_t free_blocks(struct volume *volume)
{
    struct usage usage;
    volume->ops->usage(volume, &usage);
    return usage.free_blocks;
}

static uint64_t make_file(const char *name, const char *content)
{
    EXPECT_OK(ASK(CREATE, FUSE_ROOT_ID, name, fuse_create_in, 0));
    const uint64_t file = entry_in_answer().nodeid;
    EXPECT_OK(ASK(WRITE, file, content, fuse_write_in, .size = (uint32_t)strlen(content)));
    EXPECT_OK(ASK(RELEASE, file, "", fuse_release_in, 0));
    return file;
}

static struct fuse_attr attributes(uint64_t node)
{
    struct fuse_attr_out out;
    EXPECT_OK(ASK_PLAIN(GETATTR, node, ""));
    memcpy(&out, kernel.answer, sizeof out);
    return out.attr;
}

static void expect_content(uint64_t file, const char *content)
{
    EXPECT_OK(ASK(OPEN, file, "", fuse_open_in, 0));
    EXPECT_OK(ASK(READ, file, "", fuse_read_in, .size = 100));
    EXPECT_EQ(kernel.answer_length, strlen(content));
    EXPECT(memcmp(kernel.answer, content, kernel.answer_length) == 0);
    EXPECT_OK(ASK(RELEASE, file, "", fuse_release_in, 0));
}

static void forget(uint64_t node, uint64_t lookups)
{
    EXPECT_EQ(ASK(FORGET, node, "", fuse_forget_in, lookups), -1);
}

static void open_after_removal(struct volume *volume)
{
    const uint32_t free_at_first = free_blocks(volume);
    const uint64_t replaced = make_file("a|", "old");
    const uint64_t unlinked = make_file("b|", "new");
    EXPECT_OK(ASK(RENAME, FUSE_ROOT_ID, "b|a|", fuse_rename_in, FUSE_ROOT_ID));
    EXPECT_OK(ASK(RENAME, FUSE_ROOT_ID, "a|a|", fuse_rename_in, FUSE_ROOT_ID));
    EXPECT_EQ(attributes(replaced).nlink, 0);
    EXPECT_EQ(attributes(unlinked).nlink, 1);
    EXPECT_OK(ASK_PLAIN(UNLINK, FUSE_ROOT_ID, "a|"));
    EXPECT_EQ(attributes(unlinked).nlink, 0);

    /* Changing a removed file must not touch the file that has taken its name and its slot. */
    const uint64_t successor = make_file("a|", "third");
    expect_content(replaced, "old");
    expect_content(unlinked, "new");
    EXPECT_OK(ASK(SETATTR, replaced, "", fuse_setattr_in, .valid = FATTR_SIZE | FATTR_MTIME,
                  .size = 2, .mtime = 5));
    expect_content(replaced, "ol");
    expect_content(successor, "third");

    const struct {
        struct fuse_batch_forget_in head;
        struct fuse_forget_one nodes[4];
    } batch = {{.count = 4}, {{replaced, 1}, {99, 1}, {unlinked, 1}, {successor, 1}}};
    EXPECT_EQ(ask(FUSE_BATCH_FORGET, 0, &batch, sizeof batch, ""), -1);
    expect_clean(volume);
    EXPECT_OK(ASK_PLAIN(UNLINK, FUSE_ROOT_ID, "a|"));
    EXPECT_EQ(free_blocks(volume), free_at_first);
    EXPECT(!server_has_removed_nodes(kernel.server));
}

TEST(fuse_opens_a_file_that_was_removed_after_its_lookup)
{
    on_writable_formats(open_after_removal);
}

static void count_lookups(struct volume *volume)
{
    const uint32_t free_at_first = free_blocks(volume);
    const uint64_t file = make_file("a|", "old");
    EXPECT_OK(ASK_PLAIN(LOOKUP, FUSE_ROOT_ID, "a|"));
    EXPECT_OK(ASK_PLAIN(LOOKUP, FUSE_ROOT_ID, "a|"));
    EXPECT_OK(ASK_PLAIN(UNLINK, FUSE_ROOT_ID, "a|"));
    forget(file, 2);
    expect_content(file, "old");
    forget(file, 1);
    EXPECT_EQ(ASK_PLAIN(GETATTR, file, ""), ESTALE);
    EXPECT_EQ(free_blocks(volume), free_at_first);

    EXPECT_EQ(make_file("b|", "new"), file);
    EXPECT_EQ(attributes(file).nlink, 1);
    forget(file, 1);
    EXPECT_OK(ASK_PLAIN(LOOKUP, FUSE_ROOT_ID, "b|"));
    expect_content(file, "new");
}

TEST(fuse_uses_an_id_again_only_after_the_last_lookup_is_forgotten)
{
    on_writable_formats(count_lookups);
}

static uint64_t make_directory(const char *name)
{
    EXPECT_OK(ASK(MKDIR, FUSE_ROOT_ID, name, fuse_mkdir_in, 0));
    return entry_in_answer().nodeid;
}

static void expect_removed_directory(uint64_t directory)
{
    struct fuse_open_out opened;
    EXPECT_EQ(attributes(directory).nlink, 0);
    EXPECT_OK(ASK(SETATTR, directory, "", fuse_setattr_in, .valid = FATTR_MTIME, .mtime = 5));
    EXPECT_OK(ASK_PLAIN(OPENDIR, directory, ""));
    memcpy(&opened, kernel.answer, sizeof opened);
    EXPECT_OK(ASK(READDIR, directory, "", fuse_read_in, .fh = opened.fh, .size = 4096));
    EXPECT_EQ(kernel.answer_length, 0);
    EXPECT_EQ(ASK(CREATE, directory, "x|", fuse_create_in, 0), ENOENT);
    EXPECT_EQ(ASK(MKDIR, directory, "x|", fuse_mkdir_in, 0), ENOENT);
    EXPECT_EQ(ASK(RENAME, FUSE_ROOT_ID, "file|x|", fuse_rename_in, directory), ENOENT);
}

static void remove_directories(struct volume *volume)
{
    if (!volume->format->has_directories)
        return;
    make_file("file|", "text");
    const uint32_t free_at_first = free_blocks(volume);
    const uint64_t replaced = make_directory("a|");
    const uint64_t removed = make_directory("b|");
    EXPECT_OK(ASK(RENAME, FUSE_ROOT_ID, "b|a|", fuse_rename_in, FUSE_ROOT_ID));
    expect_removed_directory(replaced);
    EXPECT_EQ(attributes(removed).nlink, 2);
    EXPECT_OK(ASK_PLAIN(RMDIR, FUSE_ROOT_ID, "a|"));
    expect_removed_directory(removed);
    forget(replaced, 1);
    forget(removed, 1);
    EXPECT_EQ(free_blocks(volume), free_at_first);
}

TEST(fuse_keeps_a_removed_directory_empty_until_it_is_forgotten)
{
    on_writable_formats(remove_directories);
}

/* The two ends of a connection that keeps messages apart, as /dev/fuse does. */
enum { SERVER_END, KERNEL_END };

static void send_request(int fd, uint32_t opcode, uint64_t node, const void *in, size_t in_bytes,
                         const char *text)
{
    uint8_t request[REQUEST_CAPACITY];
    const size_t length = encode_request(request, opcode, node, in, in_bytes, text);
    EXPECT_EQ(write(fd, request, length), length);
}

#define SEND(fd, opcode, node, text, type, ...) \
    send_request(fd, FUSE_##opcode, node, &(struct type){__VA_ARGS__}, sizeof(struct type), text)

/* Runs the channel until a reply comes. Returns the length of its body, or a negative errno. */
static int next_reply(struct channel *channel, int fd)
{
    struct {
        struct fuse_out_header header;
        uint8_t body[256];
    } reply;
    while (recv(fd, &reply, sizeof reply, MSG_DONTWAIT) < 0)
        EXPECT_OK(channel_step(channel));
    return reply.header.error != 0 ? reply.header.error
                                   : (int)(reply.header.len - sizeof reply.header);
}

static void overtake_forget(struct volume *volume)
{
    const uint64_t small = make_file("small|", "x");
    const uint64_t big = make_file("big|", "x");
    const uint64_t size = volume->ops->largest_size(volume, must_find(volume, "big"));
    EXPECT_OK(ASK(SETATTR, big, "", fuse_setattr_in, .valid = FATTR_SIZE, .size = size));
    EXPECT_OK(ASK_PLAIN(UNLINK, FUSE_ROOT_ID, "big|"));
    int ends[2];
    struct channel channel;
    EXPECT_OK(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends));
    EXPECT_OK(channel_open(&channel, ends[SERVER_END], kernel.server));
    const int fd = ends[KERNEL_END];

    /* While the kernel still uses the file, the disk really is full. */
    SEND(fd, WRITE, small, "y", fuse_write_in, .offset = size / 2, .size = 1);
    EXPECT_EQ(next_reply(&channel, fd), -ENOSPC);

    /* The kernel sends FORGET only when RELEASE has been answered. */
    SEND(fd, WRITE, small, "y", fuse_write_in, .offset = size / 2, .size = 1);
    SEND(fd, GETATTR, small, "", fuse_getattr_in, 0);
    SEND(fd, RELEASE, big, "", fuse_release_in, 0);
    EXPECT_EQ(next_reply(&channel, fd), 0);
    SEND(fd, FORGET, big, "", fuse_forget_in, 1);
    EXPECT_EQ(next_reply(&channel, fd), sizeof(struct fuse_write_out));
    EXPECT_EQ(next_reply(&channel, fd), sizeof(struct fuse_attr_out));

    /* An end of file must end the loop, or the server would spin. */
    close(fd);
    EXPECT_EQ(channel_step(&channel), -EPIPE);
    channel_close(&channel);
    close(ends[SERVER_END]);
}

TEST(fuse_finds_the_space_of_a_file_whose_forget_comes_late)
{
    on_writable_formats(overtake_forget);
}

#endif
