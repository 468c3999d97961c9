/* Every command but M. */
#include "student.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

union disk disk;
char mounted[BLOCK];
int cwd = ROOT;
uint8_t buffer[BLOCK];

static void mark(int start, int count, bool used)
{
    for (int block = start; block < start + count && block < BLOCKS; block++)
        disk.list[block / 8] ^= (uint8_t)((is_marked(&disk, block) != used) << (7 - block % 8));
}

static void zero(int start, int count)
{
    for (int block = start; block < start + count; block++)
        memset(disk.blocks[block], 0, BLOCK);
}

static bool is_free(int start, int count)
{
    while (count > 0 && start + count <= BLOCKS - bug("last-block") &&
           !is_marked(&disk, start + count - 1))
        count--;
    return count == 0;
}

/* Returns 0 if there is no room. */
static int first_fit(int from, int count)
{
    for (int start = from; start < BLOCKS; start++) {
        if (is_free(start, count))
            return start;
    }
    return 0;
}

static struct inode *find(const char *name, bool anywhere)
{
    char padded[NAME] = {0};
    const size_t length = strnlen(name, NAME);
    memcpy(padded, name, length);
    const int compared = bug("name-prefix") ? (int)length : NAME - bug("name-four-letters");
    EACH_INODE (disk, inode) {
        if (USED(inode) && (PARENT(inode) == cwd || anywhere || bug("name-anywhere")) &&
            same_name(inode->name, padded, compared))
            return inode;
    }
    return NULL;
}

static int index_of(const struct inode *inode)
{
    return (int)(inode - disk.inodes);
}

static struct inode *free_inode(void)
{
    struct inode *found = NULL;
    for (int i = INODES - 1 - bug("last-inode"); i >= 0; i--) {
        if (!USED(&disk.inodes[i]))
            found = &disk.inodes[i];
        else if (bug("create-after-last-inode"))
            break;
    }
    return found;
}

static int best_fit(int size)
{
    for (int length = size; length < BLOCKS; length++) {
        for (int start = 1; start < BLOCKS; start++) {
            if (is_marked(&disk, start - 1) && is_free(start, length) &&
                !is_free(start, length + 1))
                return start;
        }
    }
    return 0;
}

static int place_new_file(int size)
{
    int from = bug("create-after-last-block") ? BLOCKS : 1;
    while (from > 1 && !is_marked(&disk, from - 1))
        from--;
    return bug("create-best-fit") ? best_fit(size)
                                  : first_fit(from, size + bug("create-skips-exact-fit"));
}

static bool name_is_taken(const char *name, bool for_directory)
{
    const struct inode *holder = find(name, false);
    return holder != NULL && !bug("create-allows-duplicate") &&
           (IS_DIRECTORY(holder) == for_directory || !bug("create-allows-other-type"));
}

static void create(const char *name, int size)
{
    struct inode *inode = free_inode();
    const int start = size != 0 ? place_new_file(size) : bug("create-directory-with-start");
    const bool fits = size == 0 || start != 0;
    const bool taken = name_is_taken(name, size == 0);
    /* Open: the reserved names are refused before a free inode is looked for. */
    const bool reserved =
        (strcmp(name, ".") == 0 || strcmp(name, "..") == 0) && !bug("create-allows-dots");
    if (inode == NULL && !reserved && !(taken && bug("create-name-first"))) {
        report(NO_INODE, name, 0);
    } else if (inode == NULL || reserved || (taken && (fits || !bug("create-room-first")))) {
        report(EXISTS, name, 0);
    } else if (!fits) {
        report(NO_ROOM, name, size);
        if (bug("failed-create-takes-inode"))
            memcpy(inode->name, name, strnlen(name, NAME));
    } else {
        const int parent = bug("create-always-in-root") ? ROOT : cwd;
        *inode = (struct inode){{0},
                                (uint8_t)(FLAG + size),
                                (uint8_t)start,
                                (uint8_t)(parent + (size == 0 ? FLAG : 0))};
        memcpy(inode->name, name, strnlen(name, bug("create-cuts-name") ? NAME - 1 : NAME));
        mark(start, size, !bug("create-leaves-list"));
        /* Open: C and E zero the blocks that they take. */
        zero(start, size);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): as a student would */
static void erase(struct inode *doomed, int depth)
{
    EACH_INODE (disk, inode) {
        if (!IS_DIRECTORY(doomed) || !USED(inode) || PARENT(inode) != index_of(doomed) ||
            depth > INODES || (bug("delete-shallow") && depth > 0) ||
            (bug("delete-forwards-only") && inode < doomed))
            continue;
        while (bug("delete-directory-hangs"))
            pause();
        erase(inode, depth + 1);
        if (bug("delete-first-child-only"))
            break;
    }
    if (!IS_DIRECTORY(doomed)) {
        mark(doomed->start, SIZE(doomed), bug("delete-leaves-list"));
        if (!bug("delete-leaves-data") && !(bug("delete-leaves-nested-data") && depth > 0))
            zero(doomed->start, SIZE(doomed) + bug("delete-zeroes-too-much"));
    }
    doomed->size = doomed->start = doomed->parent = 0;
    if (!bug("delete-leaves-name"))
        memset(doomed->name, 0, NAME);
}

static void delete_entry(const char *name)
{
    struct inode *doomed = find(name, bug("delete-from-any-directory"));
    if (doomed != NULL)
        erase(doomed, 0);
    else if (!bug("delete-missing-is-silent"))
        report(NO_ENTRY, name, 0);
}

static void move(struct inode *file, int start, bool copy, bool zero_old)
{
    static uint8_t kept[BLOCKS][BLOCK];
    const size_t bytes = (size_t)SIZE(file) * BLOCK;
    memcpy(kept, &disk.blocks[file->start], bytes);
    if (zero_old)
        zero(file->start, SIZE(file));
    if (copy)
        memcpy(&disk.blocks[start], kept, bytes);
    mark(file->start, SIZE(file), false);
    mark(start, SIZE(file), true);
    file->start = (uint8_t)start;
}

static bool can_grow_in_place(const struct inode *file, int size)
{
    if (bug("resize-always-moves") ||
        (file->start + size == BLOCKS && bug("resize-misses-last-block")))
        return false;
    if (bug("resize-overruns-neighbour"))
        return is_free(file->start + SIZE(file), 1);
    return is_free(file->start + SIZE(file), size - SIZE(file));
}

static void resize(struct inode *file, const char *name, int size)
{
    const int added = size - SIZE(file);
    if (added < 0) {
        mark(file->start + size, -added, bug("shrink-leaves-list"));
        if (!bug("shrink-leaves-data"))
            zero(file->start + size, -added);
    } else if (added == 0 ? bug("resize-same-size-fails") : !can_grow_in_place(file, size)) {
        /* Open: the file's own blocks do not count as free. */
        const int start = added == 0 || bug("resize-never-moves") ? 0 : first_fit(1, size);
        if (start == 0) {
            report(CANNOT_EXPAND, name, size);
            mark(file->start, SIZE(file), !bug("failed-resize-frees"));
            return;
        }
        move(file, start, !bug("resize-loses-data"), !bug("resize-leaves-data"));
    }
    mark(file->start + SIZE(file), added, !bug("grow-leaves-list"));
    zero(file->start + SIZE(file), added);
    file->size = (uint8_t)(FLAG + size);
}

static bool is_file(const struct inode *inode)
{
    return USED(inode) && !IS_DIRECTORY(inode) && SIZE(inode) > 0;
}

/* Moves a file to the lowest free place before it. Returns whether there was one. */
static bool move_down(struct inode *file)
{
    int start = file->start;
    while (start > 1 && !is_marked(&disk, start - 1))
        start--;
    if (start == file->start || (PARENT(file) != cwd && bug("defrag-this-directory-only")))
        return false;
    const bool overlaps = start + SIZE(file) > file->start;
    move(file, start, !bug("defrag-loses-data") && !(overlaps && bug("defrag-overlap")),
         !bug("defrag-leaves-data"));
    return true;
}

static void defragment(void)
{
    uint8_t list[sizeof disk.list];
    memcpy(list, disk.list, sizeof list);
    while (bug("defrag-hangs"))
        pause();
    const bool by_inode = bug("defrag-by-inode");
    const int last = by_inode ? 1 : BLOCKS - 1 - bug("defrag-misses-last-block");
    for (int block = 1; block <= last; block++) {
        EACH_INODE (disk, file) {
            if (is_file(file) && (file->start == block || by_inode) && move_down(file) &&
                bug("defrag-one-file-only"))
                return;
        }
    }
    if (bug("defrag-leaves-list"))
        memcpy(disk.list, list, sizeof list);
}

static bool is_below(const struct inode *inode, int directory)
{
    int levels = bug("list-counts-recursively") ? INODES : 1;
    while (--levels > 0 && PARENT(inode) != directory && PARENT(inode) < INODES)
        inode = &disk.inodes[PARENT(inode)];
    return PARENT(inode) == directory;
}

static int count_in(int directory)
{
    int count = bug("list-counts-without-dots") ? 0 : 2;
    EACH_INODE (disk, inode)
        count += USED(inode) && is_below(inode, directory) &&
                 !(bug("list-counts-files-only") && IS_DIRECTORY(inode));
    return count;
}

static void print_row(const char *name, int length, int number, const char *unit)
{
    const bool narrow = bug("list-narrow-columns");
    printf("%-*.*s %*d%s%s\n", narrow ? 1 : NAME, length, name, narrow ? 1 : 3, number, unit,
           bug("list-trailing-space") ? " " : "");
}

static void print_entries(bool directories, bool files)
{
    const int length = bug("list-name-overruns") ? (int)sizeof(struct inode) : NAME;
    for (int i = 0; i < INODES - bug("list-misses-last-inode"); i++) {
        const struct inode *inode = &disk.inodes[i];
        if (!USED(inode) && bug("list-stops-at-free-inode"))
            break;
        if (!USED(inode) || PARENT(inode) != cwd)
            continue;
        if (IS_DIRECTORY(inode) && directories)
            print_row((const char *)inode, length, count_in(i), "");
        if (!IS_DIRECTORY(inode) && files)
            print_row((const char *)inode, length, SIZE(inode), " KB");
    }
}

static void list(void)
{
    const int above = cwd == ROOT || bug("list-parent-count") ? cwd : PARENT(&disk.inodes[cwd]);
    if (!bug("list-omits-dots")) {
        print_row(".", NAME, count_in(cwd), "");
        print_row("..", NAME, count_in(above), "");
    }
    print_entries(true, !bug("list-directories-first"));
    print_entries(false, bug("list-directories-first"));
}

static void transfer(char letter, const struct inode *file, int number)
{
    uint8_t *block =
        disk.blocks[file->start + (command_bug(letter, "first-block-only") ? 0 : number)];
    const uint8_t *from = letter == 'R' ? block : buffer;
    memcpy(letter == 'R' ? buffer : block, from,
           command_bug(letter, "as-string") ? strnlen((const char *)from, BLOCK) : BLOCK);
    if (command_bug(letter, "clears-buffer"))
        memset(buffer, 0, BLOCK);
}

static void use_file(char letter, const char *name, int number)
{
    struct inode *file = find(name, false);
    const bool one_more = bug("block-past-end") || command_bug(letter, "past-end");
    if (letter == 'R' && bug("failed-read-clears-buffer"))
        memset(buffer, 0, BLOCK);
    if (file == NULL || (IS_DIRECTORY(file) && !bug("directory-as-file")))
        report(NO_FILE, name, 0);
    else if (letter == 'E' && IS_DIRECTORY(file))
        abort();
    else if (letter == 'E')
        resize(file, name, number < 0 ? 0 : number % BLOCKS);
    else if (number < 0 || number >= SIZE(file) + (one_more && file->start > 0))
        report(NO_BLOCK, name, number);
    else
        transfer(letter, file, number);
}

/* Open: words are joined by one space, and what does not fit is dropped. */
static void fill_buffer(const char *text)
{
    const size_t room = bug("buffer-loses-last-byte") ? BLOCK - 1 : BLOCK;
    size_t filled = 0;
    if (!bug("buffer-keeps-tail"))
        memset(buffer, 0, BLOCK);
    for (text += strspn(text, " "); *text != '\0' && filled < room; text += strspn(text, " ")) {
        const size_t length = strcspn(text, " ");
        const size_t kept = length > 9 && bug("buffer-cuts-long-word") ? 9 : length;
        if (filled > 0)
            buffer[filled++] = ' ';
        for (size_t i = 0; i < kept && filled < room; i++)
            buffer[filled++] = (uint8_t)text[i];
        text += bug("buffer-first-word-only") ? strlen(text) : length;
    }
    if (filled < room && bug("buffer-keeps-newline"))
        buffer[filled] = '\n';
}

static void change_directory(const char *name)
{
    const struct inode *target = find(name, bug("cd-to-any-directory"));
    /* Open: the root has no "..". */
    if (strcmp(name, "..") == 0 && cwd != ROOT) {
        cwd = bug("cd-up-goes-to-root") ? ROOT : PARENT(&disk.inodes[cwd]);
    } else if (target != NULL && (IS_DIRECTORY(target) || bug("cd-enters-file"))) {
        cwd = index_of(target);
    } else if (strcmp(name, ".") != 0 || bug("cd-refuses-dot")) {
        report(NO_DIRECTORY, name, 0);
        cwd = bug("failed-cd-goes-to-root") ? ROOT : cwd;
    }
}

static void dispatch(const struct command *command)
{
    if (command->letter == 'C')
        create(command->text, command->number);
    else if (command->letter == 'D')
        delete_entry(command->text);
    else if (command->letter == 'B')
        fill_buffer(command->text);
    else if (command->letter == 'L')
        list();
    else if (command->letter == 'O')
        defragment();
    else if (command->letter == 'Y')
        change_directory(command->text);
    else
        use_file(command->letter, command->text, command->number);
}

/* Runs a command for its errors, and undoes all that it did. */
static void only_report(const struct command *command)
{
    static uint8_t old_disk[BLOCKS * BLOCK], old_buffer[BLOCK];
    const int old_cwd = cwd;
    memcpy(old_disk, &disk, sizeof old_disk);
    memcpy(old_buffer, buffer, BLOCK);
    dispatch(command);
    memcpy(&disk, old_disk, sizeof old_disk);
    memcpy(buffer, old_buffer, BLOCK);
    cwd = old_cwd;
}

/* Open: an image of another length gets the usual one. */
static void save(void)
{
    FILE *file = fopen(mounted, "r+b");
    if (file == NULL || fwrite(&disk, BLOCK, BLOCKS, file) != BLOCKS ||
        ftruncate(fileno(file), BLOCKS * BLOCK) != 0 || fclose(file) != 0)
        exit(EXIT_FAILURE);
}

void run(const struct command *command)
{
    if (command_bug(command->letter, "only-reports"))
        only_report(command);
    else
        dispatch(command);
    if (strchr("CDWEO", command->letter) != NULL && !command_bug(command->letter, "not-saved"))
        save();
}
