#include "lib/class/tables.h"

#include "lib/base/folder.h"
#include "lib/base/layout.h"

#define CANVAS_TITLE "File system assignment"
#define DIGITS "0123456789"

enum { DECIMALS = 2 };

/* `text` must be safe for a terminal, and so has no line end and no tab. */
static void write_text_field(const char *text, struct output *out)
{
    const bool is_formula = text[0] != '\0' && strchr("=+-@", text[strspn(text, " ")]) != NULL;
    /* In many countries a spreadsheet splits at semicolons. */
    const char *quote = strpbrk(text, ",;\"") != NULL ? "\"" : "";
    output_format(out, "%s%s", quote, is_formula ? "'" : "");
    for (; *text != '\0'; text++)
        output_bytes(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    output_text(out, quote);
}

static void write_number_field(bool exists, double number, struct output *out)
{
    output_format(out, ",%s", exists ? decimal(number, DECIMALS).text : "");
}

int write_marks_table(const struct roster *roster, struct output *out)
{
    const struct columns columns = roster_columns(roster);
    struct summary summary;
    output_text(out, "name,score,max_score");
    for (size_t column = 0; column < columns.count; column++)
        output_format(out, ",%s", columns.names[column]);
    output_text(out, ",reason\n");
    for (size_t i = 0; i < roster->count; i++) {
        if (!roster_summary(roster, i, &summary))
            continue;
        write_text_field(roster_name(roster, i).text, out);
        write_number_field(summary.has_marks, summary.score, out);
        write_number_field(summary.has_marks, summary.max_score, out);
        for (size_t column = 0; column < columns.count; column++) {
            const struct topic_score *topic = summary_topic(&summary, columns.names[column]);
            write_number_field(topic != NULL, topic != NULL ? topic->score : 0, out);
        }
        output_char(out, ',');
        write_text_field(escaped(summary.reason).text, out);
        output_char(out, '\n');
    }
    return out->status;
}

struct canvas_name {
    const char *student, *id; /* NULL if the name is not Canvas's */
    size_t student_length, id_length;
};

static struct canvas_name parse_canvas_name(const char *path)
{
    const char *name = path_name(path);
    for (const char *at = strchr(name, '_'); at != NULL; at = strchr(at + 1, '_')) {
        const char *id = at + (strncmp(at, "_LATE_", strlen("_LATE_")) == 0 ? strlen("_LATE_") : 1);
        const size_t id_length = strspn(id, DIGITS);
        const char *attachment = id + id_length + (id[id_length] == '_');
        const size_t length = strspn(attachment, DIGITS);
        if (at > name && id_length > 0 && length > 0 && attachment[length] == '_')
            return (struct canvas_name){name, id, (size_t)(at - name), id_length};
    }
    return (struct canvas_name){0};
}

bool has_canvas_name(const char *path)
{
    return parse_canvas_name(path).id != NULL;
}

/* Of equal scores, the first counts. After our own trouble with any of a student's files, none
 * does: a mark must not come from the readme that was uploaded beside it. */
static bool is_students_best(const struct roster *roster, size_t index, struct canvas_name own,
                             double score)
{
    struct summary summary;
    for (size_t i = 0; i < roster->count; i++) {
        const struct canvas_name other = parse_canvas_name(roster->paths[i]);
        if (i == index || other.id == NULL || other.id_length != own.id_length ||
            memcmp(other.id, own.id, own.id_length) != 0)
            continue;
        if (!roster_summary(roster, i, &summary) || !summary.has_marks || summary.score > score ||
            (summary.score == score && i < index))
            return false;
    }
    return true;
}

int write_canvas_table(const struct roster *roster, struct output *out)
{
    struct summary summary;
    double most = 0;
    for (size_t i = 0; i < roster->count; i++)
        most = roster_summary(roster, i, &summary) && summary.max_score > most ? summary.max_score
                                                                               : most;
    output_format(out, "Student,ID,Section," CANVAS_TITLE "\nPoints Possible,,,%s\n",
                  decimal(most, DECIMALS).text);
    for (size_t i = 0; i < roster->count; i++) {
        const struct canvas_name name = parse_canvas_name(roster->paths[i]);
        if (name.id == NULL || !roster_summary(roster, i, &summary) || !summary.has_marks ||
            !is_students_best(roster, i, name, summary.score))
            continue;
        write_text_field(escaped_bytes(name.student, name.student_length).text, out);
        output_format(out, ",%.*s,,%s\n", (int)name.id_length, name.id,
                      decimal(summary.score, DECIMALS).text);
    }
    return out->status;
}
