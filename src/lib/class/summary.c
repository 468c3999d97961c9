#include "lib/class/summary.h"

#include <stdio.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/folder.h"
#include "lib/base/status.h"
#include "lib/grade/scratch.h"

/* A folder's path may end with slashes. */
static size_t trimmed_length(const char *path)
{
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    return length;
}

int roster_open(struct roster *roster, char *const *paths, size_t count)
{
    size_t shared = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        size_t same = 0;
        while (same + 1 < trimmed_length(paths[i]) && paths[i][same] == paths[0][same])
            same++;
        shared = (size_t)min_u64(shared, same);
    }
    while (shared > 0 && paths[0][shared - 1] != '/')
        shared--;
    *roster = (struct roster){paths, count, shared, NULL};
    return scratch_make(&roster->scratch);
}

void roster_close(struct roster *roster)
{
    if (roster->scratch != NULL)
        scratch_remove(roster->scratch);
    free(roster->scratch);
}

struct escaped roster_name(const struct roster *roster, size_t index)
{
    const char *path = roster->paths[index];
    return escaped_bytes(path + roster->shared_length,
                         trimmed_length(path) - roster->shared_length);
}

struct part_name {
    char text[48];
};

static struct part_name name_part(size_t index, enum part part)
{
    struct part_name name;
    snprintf(name.text, sizeof name.text, "%zu-%d", index, (int)part);
    return name;
}

int roster_store(const struct roster *roster, size_t index, enum part part, const void *bytes,
                 size_t length)
{
    return create_file(roster->scratch, name_part(index, part).text, bytes, length);
}

int roster_load(const struct roster *roster, size_t index, enum part part, struct output *bytes)
{
    char *path = path_join(roster->scratch, name_part(index, part).text);
    const int status = path != NULL ? output_read_file(bytes, path, SIZE_MAX) : -ENOMEM;
    free(path);
    return status == -ENOENT ? 0 : status;
}

bool roster_summary(const struct roster *roster, size_t index, struct summary *summary)
{
    struct output bytes = {0};
    const bool is_whole =
        roster_load(roster, index, PART_SUMMARY, &bytes) == 0 && bytes.length == sizeof *summary;
    if (is_whole)
        memcpy(summary, bytes.bytes, sizeof *summary);
    output_close(&bytes);
    return is_whole;
}

/* Keeps the first line. If that only announces a list, it keeps the second too. */
static void set_note(char note[SUMMARY_NOTE_BYTES], const char *text)
{
    const int length = (int)strcspn(text, "\n");
    const char *next = length > 0 && text[length - 1] == ':' ? text + length : "";
    next += strspn(next, "\n ");
    snprintf(note, SUMMARY_NOTE_BYTES, "%.*s%s%.*s", length, text, next[0] != '\0' ? " " : "",
             (int)strcspn(next, "\n"), next);
}

struct summary summary_of_marks(const struct marks *marks, const char *confinement,
                                const char *doubt)
{
    const struct tally total = marks_tally(marks, NULL);
    struct summary summary =
        summary_of_trouble(marks->obstacle.length > 0 ? marks->obstacle.bytes : doubt);
    summary.has_marks = true;
    summary.is_flawless = total.counts[MARK_FAILED] + total.counts[MARK_BLOCKED] == 0;
    summary.score = total.score;
    summary.max_score = total.max_score;
    set_note(summary.confinement, confinement);
    for (size_t i = 0; i < marks->topic_count; i++) {
        const struct tally tally = marks_tally(marks, &marks->topics[i]);
        if (tally.max_score <= 0)
            continue;
        struct topic_score *topic = &summary.topics[summary.topic_count++];
        snprintf(topic->name, sizeof topic->name, "%s", marks->topics[i].name);
        topic->score = tally.score;
        topic->max_score = tally.max_score;
    }
    return summary;
}

struct summary summary_of_trouble(const char *message)
{
    struct summary summary;
    memset(&summary, 0, sizeof summary);
    set_note(summary.reason, message);
    return summary;
}

const struct topic_score *summary_topic(const struct summary *summary, const char *name)
{
    for (size_t i = 0; i < summary->topic_count; i++) {
        if (strcmp(summary->topics[i].name, name) == 0)
            return &summary->topics[i];
    }
    return NULL;
}

struct columns roster_columns(const struct roster *roster)
{
    struct columns columns = {0};
    struct summary summary;
    for (size_t i = 0; i < roster->count; i++) {
        const size_t count = roster_summary(roster, i, &summary) ? summary.topic_count : 0;
        for (const struct topic_score *topic = summary.topics; topic < summary.topics + count;
             topic++) {
            size_t at = 0;
            while (at < columns.count && strcmp(columns.names[at], topic->name) != 0)
                at++;
            if (at == columns.count && at < COUNT_OF(columns.names))
                memcpy(columns.names[columns.count++], topic->name, sizeof topic->name);
        }
    }
    return columns;
}
