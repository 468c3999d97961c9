/* The results of `fslab test`, as text, JSON and JUnit XML. */
#ifndef FSLAB_FSLAB_TEST_REPORT_H
#define FSLAB_FSLAB_TEST_REPORT_H

#include "lib/base/json.h"
#include "lib/grade/judge.h"

/* How every JUnit report of ours begins. */
#define JUNIT_START "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n<testsuite name=\""

struct results {
    const char *program;
    struct cases cases;
    struct verdict *verdicts; /* one for each case */
    size_t failed;
    double seconds;
};

void results_write_text(struct results *results, struct output *out);
void results_write_json(struct results *results, struct json *json);
void results_write_junit(struct results *results, struct output *xml);

#endif
