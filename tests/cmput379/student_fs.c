/* A plain simulator of the 2019 edition that shares no code with the product, for hunt to be tried
 * on. $BUG names one fault to put in. Without one it is right, but decides several open points
 * otherwise than we do. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK = 1024, BLOCKS = 128, INODES = 126, ROOT = 127, FLAG = 128 };

struct inode {
    char name[5];
    uint8_t size, start, parent;
};

struct disk {
    uint8_t list[16];
    struct inode inodes[INODES];
    uint8_t blocks[BLOCKS - 1][BLOCK];
};

static struct disk disk, candidate;
static char mounted[2 * BLOCK];
static int cwd = ROOT;
static uint8_t buffer[BLOCK];

static bool bug(const char *name)
{
    const char *chosen = getenv("BUG");
    return chosen != NULL && strcmp(chosen, name) == 0;
}

#define USED(inode) ((inode)->size >= FLAG)
#define IS_DIRECTORY(inode) ((inode)->parent >= FLAG)
#define SIZE(inode) ((inode)->size % FLAG)
#define PARENT(inode) ((inode)->parent % FLAG)
#define EACH_INODE(in, each) \
    for (struct inode * (each) = (in).inodes; (each) < (in).inodes + INODES; (each)++)
#define ERROR(...) ((void)fprintf(stderr, "Error: " __VA_ARGS__))

static bool marked(const struct disk *in, int block)
{
    return in->list[block / 8] >> (7 - block % 8) & 1;
}

static void mark(int start, int count, bool used)
{
    for (int block = start; block < start + count; block++)
        disk.list[block / 8] ^= (uint8_t)((marked(&disk, block) != used) << (7 - block % 8));
}

static void give_up(int start, int count, bool zero)
{
    mark(start, count, false);
    if (zero && count > 0)
        memset(disk.blocks[start - 1], 0, (size_t)count * BLOCK);
}

static bool is_free(int start, int count)
{
    while (count > 0 && start + count <= BLOCKS - bug("last-block") &&
           !marked(&disk, start + count - 1))
        count--;
    return count == 0;
}

static int first_fit(int count)
{
    for (int start = 1; start < BLOCKS; start++) {
        if (is_free(start, count))
            return start;
    }
    return 0;
}

static struct inode *find(const char *name)
{
    const size_t compared = bug("name-prefix") ? strlen(name) : bug("name-four-letters") ? 4 : 5;
    EACH_INODE (disk, inode) {
        if (USED(inode) && (PARENT(inode) == cwd || bug("name-anywhere")) &&
            strncmp(inode->name, name, compared) == 0)
            return inode;
    }
    return NULL;
}

static bool list_agrees(void)
{
    for (int block = 1; block < BLOCKS - bug("check-misses-last-block"); block++) {
        int owners = 0;
        EACH_INODE (candidate, inode)
            owners += USED(inode) && !IS_DIRECTORY(inode) && block >= inode->start &&
                      block < inode->start + SIZE(inode);
        if ((bug("check-misses-sharing") ? owners > 0 : owners) != marked(&candidate, block))
            return false;
    }
    return true;
}

static int code_of(const struct inode *inode)
{
    EACH_INODE (candidate, other) {
        if (other != inode && USED(inode) && USED(other) && PARENT(inode) == PARENT(other) &&
            strncmp(inode->name, other->name, 5) == 0)
            return 2;
    }
    if (!USED(inode))
        return memcmp(inode, &(struct inode){{0}, 0, 0, 0},
                      bug("check-free-name-only") ? 5 : sizeof *inode) != 0
                   ? 3
                   : 0;
    if (memcmp(inode->name, "\0\0\0\0", 5) == 0)
        return 3;
    if (IS_DIRECTORY(inode) ? SIZE(inode) != 0 || inode->start != 0
                            : inode->start < 1 || inode->start > 127)
        return IS_DIRECTORY(inode) ? 5 : 4;
    if (PARENT(inode) >= INODES)
        return PARENT(inode) == ROOT ? 0 : 6;
    const struct inode *parent = &candidate.inodes[PARENT(inode)];
    return USED(parent) && (IS_DIRECTORY(parent) || bug("check-allows-file-parent")) ? 0 : 6;
}

static void mount(const char *name)
{
    FILE *file = fopen(name, "rb");
    const bool found = file != NULL && fread(&candidate, sizeof candidate, 1, file) == 1;
    int code = found && !list_agrees() && !bug("check-list-last");
    EACH_INODE (candidate, inode) {
        if (found && code_of(inode) != 0 &&
            (code == 0 || (code_of(inode) < code && !bug("check-by-inode"))))
            code = code_of(inode);
    }
    code = code == 0 && found && !list_agrees() ? 1 : code;
    if (file != NULL)
        fclose(file);
    if (!found)
        ERROR("Cannot find disk %s\n", name);
    else if (code != 0)
        ERROR("File system in %s is inconsistent (error code: %d)\n", name, code);
    const bool succeeded = found && code == 0;
    if (succeeded ? !bug("mount-keeps-directory") : bug("failed-mount-resets-directory"))
        cwd = ROOT;
    if (succeeded && bug("mount-clears-buffer"))
        memset(buffer, 0, BLOCK);
    if (succeeded)
        disk = candidate;
    if (succeeded || bug("failed-mount-unmounts"))
        snprintf(mounted, sizeof mounted, "%s", succeeded ? name : "");
}

static void create(const char *name, int size)
{
    struct inode *inode = disk.inodes;
    struct inode *const end = disk.inodes + INODES - bug("last-inode");
    while (inode < end && USED(inode))
        inode++;
    const int start = size > 0 ? first_fit(size) : 0;
    if (inode == end && !(bug("create-name-first") && find(name) != NULL)) {
        ERROR("Superblock in disk %s is full, cannot create %s\n", mounted, name);
    } else if (find(name) != NULL && !(bug("create-room-first") && size > 0 && start == 0)) {
        ERROR("File or directory %s already exists\n", name);
    } else if (size > 0 && start == 0) {
        ERROR("Cannot allocate %d on %s\n", size, mounted);
    } else {
        *inode = (struct inode){
            {0}, (uint8_t)(FLAG + size), (uint8_t)start, (uint8_t)(cwd + (size == 0 ? FLAG : 0))};
        memcpy(inode->name, name, strlen(name));
        mark(start, size, true);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): as a student would */
static void erase(struct inode *doomed, int depth)
{
    EACH_INODE (disk, inode) {
        if (IS_DIRECTORY(doomed) && USED(inode) && PARENT(inode) == doomed - disk.inodes &&
            !(bug("delete-shallow") && depth > 0) &&
            !(bug("delete-forwards-only") && inode < doomed))
            erase(inode, depth + 1);
    }
    give_up(doomed->start, SIZE(doomed),
            !bug("delete-leaves-data") && !(bug("delete-leaves-nested-data") && depth > 0));
    memset(doomed, 0, sizeof *doomed);
}

static void move(struct inode *file, int start, int size, bool copy, bool zero)
{
    static uint8_t kept[BLOCKS][BLOCK];
    const size_t bytes = (size_t)SIZE(file) * BLOCK;
    memcpy(kept, disk.blocks[file->start - 1], bytes);
    give_up(file->start, SIZE(file), zero);
    if (copy)
        memcpy(disk.blocks[start - 1], kept, bytes);
    mark(start, size, true);
    file->start = (uint8_t)start;
    file->size = (uint8_t)(FLAG + size);
}

static void resize(struct inode *file, const char *name, int size)
{
    const int end = file->start + SIZE(file);
    if (size <= SIZE(file) || (is_free(end, size - SIZE(file)) && !bug("resize-always-moves"))) {
        give_up(file->start + size, SIZE(file) - size, !bug("shrink-leaves-data"));
        mark(file->start, size, true);
        file->size = (uint8_t)(FLAG + size);
    } else if (first_fit(size) != 0) {
        move(file, first_fit(size), size, !bug("resize-loses-data"), !bug("resize-leaves-data"));
    } else {
        ERROR("File %s cannot expand to size %d\n", name, size);
        mark(file->start, SIZE(file), !bug("failed-resize-frees"));
    }
}

static void defragment(void)
{
    for (int block = 1, next = 1; block < BLOCKS - bug("defrag-misses-last-block"); block++) {
        EACH_INODE (disk, file) {
            if (!USED(file) || IS_DIRECTORY(file) || file->start != block || block < next)
                continue;
            const bool overlaps = next != block && next + SIZE(file) > block;
            move(file, next, SIZE(file), !(overlaps && bug("defrag-overlap")),
                 !bug("defrag-leaves-data"));
            next += SIZE(file);
        }
    }
}

static int count_in(int directory)
{
    int count = 2;
    EACH_INODE (disk, inode)
        count += USED(inode) && PARENT(inode) == directory &&
                 !(bug("list-counts-files-only") && IS_DIRECTORY(inode));
    return count;
}

static void list(void)
{
    const int above = cwd == ROOT || bug("list-parent-count") ? cwd : PARENT(&disk.inodes[cwd]);
    printf("%-5s %3d\n%-5s %3d\n", ".", count_in(cwd), "..", count_in(above));
    EACH_INODE (disk, inode) {
        if (USED(inode) && PARENT(inode) == cwd &&
            !(bug("list-misses-last-inode") && inode == &disk.inodes[INODES - 1]))
            printf("%-5.5s %3d%s\n", inode->name,
                   IS_DIRECTORY(inode) ? count_in((int)(inode - disk.inodes)) : SIZE(inode),
                   IS_DIRECTORY(inode) ? "" : " KB");
    }
}

static void use_file(char letter, const char *name, int number)
{
    struct inode *file = find(name);
    if (file == NULL || (IS_DIRECTORY(file) && !bug("directory-as-file")))
        ERROR("File %s does not exist\n", name);
    else if (letter == 'E' && IS_DIRECTORY(file))
        abort();
    else if (letter == 'E')
        resize(file, name, number);
    else if (number >= SIZE(file) + (bug("block-past-end") && file->start + number < BLOCKS &&
                                     file->start > 0))
        ERROR("%s does not have block %d\n", name, number);
    else if (letter == 'R')
        memcpy(buffer, disk.blocks[file->start - 1 + number],
               bug("read-as-string") ? strnlen((char *)disk.blocks[file->start - 1 + number], BLOCK)
                                     : BLOCK);
    else
        memcpy(disk.blocks[file->start - 1 + number], buffer, BLOCK);
}

static void change_directory(const char *name)
{
    const struct inode *target = find(name);
    if (strcmp(name, "..") == 0 && cwd != ROOT)
        cwd = PARENT(&disk.inodes[cwd]);
    else if (target != NULL && IS_DIRECTORY(target))
        cwd = (int)(target - disk.inodes);
    else if (strcmp(name, ".") != 0)
        ERROR("Directory %s does not exist\n", name);
}

static void run(const char *line, const char *name, int number)
{
    if (line[0] == 'C') {
        create(name, number);
    } else if (line[0] == 'D' && find(name) == NULL) {
        ERROR("File or directory %s does not exist\n", name);
    } else if (line[0] == 'D') {
        erase(find(name), 0);
    } else if (line[0] == 'B') {
        memset(buffer, 0, bug("buffer-keeps-tail") ? 0 : BLOCK);
        memcpy(buffer, line + 2, strlen(line + 2));
    } else if (line[0] == 'L') {
        list();
    } else if (line[0] == 'O') {
        while (bug("defrag-hangs"))
            pause();
        defragment();
    } else if (line[0] == 'Y') {
        change_directory(name);
    } else {
        use_file(line[0], name, number);
    }
    FILE *file = fopen(mounted, "r+b");
    if (file == NULL || fwrite(&disk, sizeof disk, 1, file) != 1 || fclose(file) != 0)
        exit(EXIT_FAILURE);
}

int main(int argc, char **argv)
{
    FILE *script = argc == 2 ? fopen(argv[1], "r") : NULL;
    static char line[2 * BLOCK], words[4][2 * BLOCK];
    for (int count = 1; script != NULL && fgets(line, sizeof line, script) != NULL; count++) {
        line[strcspn(line, "\n")] = '\0';
        words[1][0] = words[2][0] = '\0';
        const int found = sscanf(line, "%s %s %s %s", words[0], words[1], words[2], words[3]);
        const int wanted = strchr("CRWE", line[0])  ? 3
                           : strchr("MDY", line[0]) ? 2
                           : strchr("LO", line[0])  ? 1
                                                    : 0;
        const int number = (int)strtol(words[2], NULL, 10);
        if (line[0] == 'B' ? found < 2
                           : found != wanted || (line[0] != 'M' && strlen(words[1]) > 5) ||
                                 number > 127 - (line[0] == 'W'))
            fprintf(stderr, "Command Error: %s, %d\n", argv[1], count);
        else if (line[0] == 'M')
            mount(words[1]);
        else if (mounted[0] == '\0')
            ERROR("No file system is mounted\n");
        else
            run(line, words[1], number < 0 ? 0 : number);
    }
    return script == NULL || fclose(script) != 0;
}
