/* The main function of myfs: finds the verb, opens the disk, runs the verb and prints any error. */
#include "ee442/format/ee442.h"
#include "ee442/myfs/myfs.h"
#include "lib/base/bytes.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/cli/options.h"

static const char usage[] =
    "Usage: myfs DISK VERB [ARGUMENTS]\n"
    "Works on an EE 442 disk. DISK must exist; for -format it may be an empty file.\n\n"
    "  -format               empty the disk\n"
    "  -write SOURCE NAME    copy the file SOURCE to the disk\n"
    "  -read NAME DEST       copy a file from the disk to DEST\n"
    "  -delete NAME\n"
    "  -rename OLD NEW\n"
    "  -duplicate NAME NEW\n"
    "  -hide NAME, -unhide NAME\n"
    "  -list                 show the files that are not hidden\n"
    "  -sorta, -sortd        sort the file list by size, and show it\n"
    "  -printfilelist        write filelist.txt\n"
    "  -printfat             write fat.txt\n"
    "  -defragment           make the files contiguous, in list order\n";

static const struct verb {
    const char *name;
    int arguments;
    enum disk_access access;
    int (*run)(struct job *job); /* NULL for -format, which needs no volume */
} verbs[] = {
    {"format", 0, DISK_WRITE, NULL},
    {"write", 2, DISK_WRITE, myfs_write},
    {"read", 2, DISK_READ, myfs_read},
    {"delete", 1, DISK_WRITE, myfs_delete},
    {"rename", 2, DISK_WRITE, myfs_rename},
    {"duplicate", 2, DISK_WRITE, myfs_duplicate},
    {"hide", 1, DISK_WRITE, myfs_hide},
    {"unhide", 1, DISK_WRITE, myfs_unhide},
    {"list", 0, DISK_READ, myfs_list},
    {"sorta", 0, DISK_WRITE, myfs_sort_ascending},
    {"sortd", 0, DISK_WRITE, myfs_sort_descending},
    {"printfilelist", 0, DISK_READ, myfs_print_file_list},
    {"printfat", 0, DISK_READ, myfs_print_fat},
    {"defragment", 0, DISK_WRITE, myfs_defragment},
};

/* Returns the verb, or NULL. A verb may start with an en dash, because people paste the verbs from
 * the handout, which prints them that way. */
static const struct verb *find_verb(const char *word, int arguments)
{
    static const char en_dash[] = "\xE2\x80\x93";
    const size_t dash = word[0] == '-'                                 ? 1
                        : strncmp(word, en_dash, strlen(en_dash)) == 0 ? strlen(en_dash)
                                                                       : 0;
    for (size_t i = 0; dash > 0 && i < COUNT_OF(verbs); i++) {
        if (strcmp(word + dash, verbs[i].name) == 0 && arguments == verbs[i].arguments)
            return &verbs[i];
    }
    return NULL;
}

static int format_disk(struct disk *disk)
{
    int status = disk_resize(disk, max_u64(disk_size(disk), EE442_IMAGE_BYTES));
    if (status == 0)
        status = ee442_format.make(disk, 0);
    return status == 0 ? disk_commit(disk) : status;
}

static int recognise(struct job *job, struct disk *disk)
{
    struct identity identity = {0};
    int status = ee442_format.identify(disk, &identity);
    if (status != 0 || identity.recognition == THIS_FORMAT)
        return status;

    uint8_t tables[EE442_DATA_AT];
    status = disk_read(disk, 0, tables, sizeof tables);
    if (status != 0)
        return status;
    job->message = identity.recognition == FOREIGN   ? "unsupported dialect: block-zero"
                   : all_zero(tables, sizeof tables) ? "disk is not formatted"
                                                     : "not an EE442 disk";
    return -ERR_UNKNOWN_FORMAT;
}

static int run_on_volume(struct job *job, const struct verb *verb, struct disk *disk)
{
    int status = recognise(job, disk);
    if (status == 0)
        status = ee442_format.open(disk, &job->volume);
    if (status != 0)
        return status;
    if (verb->access == DISK_WRITE)
        status = volume_check_writable(job->volume);
    status = volume_finish(job->volume, status == 0 ? verb->run(job) : status);
    volume_close(job->volume);
    return status;
}

static void report(struct console *console, const struct job *job, int status)
{
    const char *message = status == -ERR_DAMAGED      ? "disk is damaged"
                          : status == -ERR_NO_ENTRIES ? "file list is full"
                          : status == -ERR_NO_BLOCKS  ? "disk is full"
                                                      : job->message;
    if (message != NULL)
        output_format(console->err, "%s\n", message);
    else
        console_report_failure(
            console, job->failed_path != NULL ? job->failed_path : job->disk_path, status);
}

static int run(struct console *console, int count, char **words)
{
    if (count == 1 && answer_help_or_version(console, words[0], usage))
        return EXIT_DONE;
    const struct verb *verb = count >= 2 ? find_verb(words[1], count - 2) : NULL;
    if (verb == NULL) {
        output_text(console->err, usage);
        return EXIT_USAGE;
    }
    struct job job = {.disk_path = words[0], .arguments = words + 2};
    struct disk *disk;
    int status = disk_open(job.disk_path, (struct disk_options){.access = verb->access}, &disk);
    if (status == 0)
        status = verb->run != NULL ? run_on_volume(&job, verb, disk) : format_disk(disk);
    status = first_failure(status, disk_close(disk));
    if (status != 0)
        report(console, &job, status);
    else
        output_text(console->out, output_string(&job.listing));
    output_close(&job.listing);
    return status == 0 ? EXIT_DONE : EXIT_FAILED;
}

int main(int argc, char **argv)
{
    return program_main("myfs", run, argc, argv);
}
