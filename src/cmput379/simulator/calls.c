/* The handout's ten functions. Each checks its arguments, makes the handout's checks in the
 * handout's order, and is one transaction. */
#include "cmput379/FileSystem.h"

#include <stdlib.h>

#include "cmput379/format/check.h"
#include "cmput379/format/cmput379.h"
#include "cmput379/simulator/explain.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/disk/host.h"

static void end_call(struct session *session)
{
    if (session->after_call != NULL)
        session->after_call(session);
}

static void refuse(struct session *session, enum message message, struct name name, int number)
{
    say(session, message, name.text, number);
    explain_refusal(session, message, name, number);
}

/* Ends the transaction of a command that the handout's checks let through. */
static void commit(struct session *session, int status)
{
    status = volume_finish(&session->fs->volume, status);
    if (status == 0)
        return;
    say_host_failure(session, session->disk_name, status);
    /* An image that was read-only from the start can still be listed and read. */
    if (!host_forbids_writing(disk_write_error(session->fs->volume.disk)))
        session->halted = true;
}

/* The cached superblock would otherwise be written over an image that the user has just restored.
 */
static bool image_is_unchanged(struct session *session)
{
    struct disk *disk = session_disk(session);
    struct superblock stored;
    int status = disk_read(disk, 0, &stored, sizeof stored);
    if (status == 0 &&
        (disk_was_replaced(disk) || memcmp(&stored, &session->fs->super, sizeof stored) != 0))
        status = -ERR_IMAGE_CHANGED;
    session->has_waited = false;
    if (status != 0) {
        say_host_failure(session, session->disk_name, status);
        session->halted = true;
    }
    return status == 0;
}

static bool is_mounted(struct session *session)
{
    if (session->fs == NULL) {
        say(session, SAY_NOT_MOUNTED, NULL, 0);
        explain(session, "no M has succeeded yet");
        return false;
    }
    return !session->has_waited || image_is_unchanged(session);
}

static bool is_valid(struct session *session, bool valid, const char *function)
{
    if (!valid)
        say(session, SAY_BAD_ARGUMENT, function, 0);
    return valid;
}

/* The checks that every call on a name starts with. */
static bool take_name(struct session *session, const char *given, const char *function,
                      struct name *name)
{
    *name = name_from(given != NULL ? given : "");
    while (name->text[0] == ' ' || name->text[0] == '\t')
        *name = name_from(name->text + 1);
    for (size_t end = strlen(name->text); end > 0 && strchr(" \t", name->text[end - 1]);)
        name->text[--end] = '\0';
    return is_valid(session, name->text[0] != '\0', function) && is_mounted(session);
}

static unsigned find_entry(const struct session *session, struct name name)
{
    return name_is_reserved(name) ? NO_INODE
                                  : inode_find(&session->fs->super, session->directory, name);
}

static bool find_file(struct session *session, struct name name, unsigned *index)
{
    *index = find_entry(session, name);
    const bool found = *index != NO_INODE && is_file(inode_get(&session->fs->super, *index));
    if (!found)
        refuse(session, SAY_NO_FILE, name, 0);
    return found;
}

static bool find_block(struct session *session, struct name name, int block, uint64_t *offset)
{
    unsigned index;
    if (!find_file(session, name, &index))
        return false;
    const struct inode file = inode_get(&session->fs->super, index);
    if (block < 0 || block >= file.size) {
        refuse(session, SAY_NO_BLOCK, name, block);
        return false;
    }
    *offset = block_offset(file.start + (unsigned)block);
    return true;
}

static bool means_no_disk(int status)
{
    return status == -ENOENT || status == -ENOTDIR || status == -EISDIR || status == -ELOOP ||
           status == -ENAMETOOLONG || status == -ERR_NOT_A_FILE;
}

/* Takes `fs` over, and makes it the mounted one if it is consistent. */
static int mount_if_consistent(struct session *session, const char *name, struct cmput379 *fs)
{
    struct report report = {0};
    char *kept_name = strdup(name);
    const int status =
        kept_name != NULL
            ? cmput379_check_superblock(&fs->super, disk_size(fs->volume.disk), &report)
            : -ENOMEM;
    const struct finding *refusal = status == 0 ? edition_refusal(session->edition, &report) : NULL;
    if (refusal != NULL) {
        say(session, SAY_INCONSISTENT, name, edition_code(session->edition, refusal->rule));
        explain(session, "%s. %s [%s]", refusal->detail, refusal->rule->requirement,
                refusal->rule->name);
    }
    if (status == 0 && refusal == NULL) {
        session_end(session);
        session->fs = fs;
        session->disk_name = kept_name;
        session->directory = ROOT_INODE;
    } else {
        volume_close(&fs->volume);
        free(kept_name);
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
        say(session, SAY_NO_DISK, name, 0);
        /* With a folder in the name, it may be the folder that is missing. */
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
        say_host_failure(session, name, status);
        session->halted = true;
    }
}

void fs_mount(char *name)
{
    struct session *session = session_current();
    if (is_valid(session, name != NULL, __func__))
        mount(session, name);
    end_call(session);
}

void fs_create(char *name, int size)
{
    struct session *session = session_current();
    struct name entry;
    if (take_name(session, name, __func__, &entry)) {
        unsigned index;
        const unsigned blocks = size < 0 ? BLOCK_COUNT : (unsigned)size;
        const int status = cmput379_create(session->fs, session->directory, entry, blocks, &index);
        if (status == -ERR_NO_ENTRIES)
            refuse(session, SAY_NO_INODE, entry, size);
        else if (status == -EEXIST)
            refuse(session, SAY_EXISTS, entry, size);
        else if (status == -ERR_NO_BLOCKS)
            refuse(session, SAY_CANNOT_ALLOCATE, entry, size);
        else
            commit(session, status);
    }
    end_call(session);
}

void fs_delete(char *name)
{
    struct session *session = session_current();
    struct name entry;
    if (take_name(session, name, __func__, &entry)) {
        const unsigned index = find_entry(session, entry);
        if (index == NO_INODE)
            refuse(session, SAY_NO_ENTRY, entry, 0);
        else
            commit(session, cmput379_delete(session->fs, index));
    }
    end_call(session);
}

void fs_read(char *name, int block_num)
{
    struct session *session = session_current();
    struct name entry;
    uint64_t offset;
    if (take_name(session, name, __func__, &entry) &&
        find_block(session, entry, block_num, &offset))
        commit(session, disk_read(session_disk(session), offset, session->buffer, BLOCK_BYTES));
    end_call(session);
}

void fs_write(char *name, int block_num)
{
    struct session *session = session_current();
    struct name entry;
    uint64_t offset;
    if (take_name(session, name, __func__, &entry) &&
        find_block(session, entry, block_num, &offset))
        commit(session, disk_write(session_disk(session), offset, session->buffer, BLOCK_BYTES));
    end_call(session);
}

void fs_buff(uint8_t buff[1024])
{
    struct session *session = session_current();
    if (is_valid(session, buff != NULL, __func__) && is_mounted(session))
        memcpy(session->buffer, buff, BLOCK_BYTES);
    end_call(session);
}

void fs_ls(void)
{
    struct session *session = session_current();
    if (is_mounted(session))
        say_listing(session);
    end_call(session);
}

void fs_resize(char *name, int new_size)
{
    struct session *session = session_current();
    struct name entry;
    unsigned index;
    if (take_name(session, name, __func__, &entry) && find_file(session, entry, &index)) {
        const int status =
            new_size > 0 ? cmput379_resize(session->fs, index, (unsigned)new_size) : -ERR_NO_BLOCKS;
        if (status == -ERR_NO_BLOCKS)
            refuse(session, SAY_CANNOT_EXPAND, entry, new_size);
        else
            commit(session, status);
    }
    end_call(session);
}

void fs_defrag(void)
{
    struct session *session = session_current();
    if (is_mounted(session))
        commit(session, cmput379_defrag(session->fs));
    end_call(session);
}

static void change_directory(struct session *session, struct name name)
{
    const struct superblock *super = &session->fs->super;
    if (name_is_reserved(name)) {
        if (name.text[1] == '.' && session->directory != ROOT_INODE)
            session->directory = inode_get(super, session->directory).parent;
        return;
    }
    const unsigned index = find_entry(session, name);
    if (index != NO_INODE && is_directory(inode_get(super, index)))
        session->directory = index;
    else
        refuse(session, SAY_NO_DIRECTORY, name, 0);
}

void fs_cd(char *name)
{
    struct session *session = session_current();
    struct name entry;
    if (take_name(session, name, __func__, &entry))
        change_directory(session, entry);
    end_call(session);
}
