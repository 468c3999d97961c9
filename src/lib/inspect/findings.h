/* Shows reports, to people and to programs. */
#ifndef FSLAB_LIB_INSPECT_FINDINGS_H
#define FSLAB_LIB_INSPECT_FINDINGS_H

#include "lib/base/json.h"
#include "lib/volume/report.h"

const char *severity_name(enum severity severity);

void findings_write_text(const struct report *report, struct output *out);
void findings_write_json(const struct report *report, struct json *json); /* as "findings" */

/* The same for what a repair did. */
void changes_write_text(const struct report *changes, struct output *out);
void changes_write_json(const struct report *changes, struct json *json); /* as "changes" */

#endif
