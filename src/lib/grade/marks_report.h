/* Prints the marks of one submission, as text or as JSON. */
#ifndef FSLAB_LIB_GRADE_MARKS_REPORT_H
#define FSLAB_LIB_GRADE_MARKS_REPORT_H

#include "lib/base/json.h"
#include "lib/grade/marks.h"

enum { REPORT_WIDTH = 90 };

struct report_style {
    bool verbose; /* show every check that did not pass, not only one failure of each topic */
    bool colour;
    bool has_no_options; /* the reader cannot run fslab again with -v */
};

/* The failures come first, so that the scores and the advice stay on the screen. */
void marks_write_text(const struct marks *marks, struct report_style style, struct output *out);
/* Writes the fields from `course` on, into an object that is open. */
void marks_write_json(struct marks *marks, struct json *json);

#endif
