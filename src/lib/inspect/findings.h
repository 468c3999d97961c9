/* Prints a report (see lib/volume/report.h) as text or as JSON. */
#ifndef FSLAB_LIB_INSPECT_FINDINGS_H
#define FSLAB_LIB_INSPECT_FINDINGS_H

#include "lib/base/json.h"
#include "lib/volume/report.h"

/* Returns "note" or "damage". */
const char *severity_name(enum severity severity);

void finding_write_text(const struct finding *finding, struct output *out);
/* Writes its fields into an object that is open. */
void finding_write_json(const struct finding *finding, struct json *json);

/* Writes one line for each finding: first the damage, then the notes. */
void findings_write_text(const struct report *report, struct output *out);
/* Writes the first `most` of those lines for a grader's report: indented, and wrapped. */
void findings_write_wrapped(const struct report *report, size_t most, struct output *out);
/* Writes the array "findings". */
void findings_write_json(const struct report *report, struct json *json);

/* Writes one line for each change that a repair made. */
void changes_write_text(const struct report *changes, struct output *out);
/* Writes the array "changes". */
void changes_write_json(const struct report *changes, struct json *json);

#endif
