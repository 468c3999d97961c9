#include "fslab/test_report.h"

#include "fslab/grading.h"

static bool have_same_edition(const struct test_case *one, const struct test_case *other)
{
    return one->variant == NULL || (strcmp(one->variant, other->variant) == 0 &&
                                    strcmp(one->variant_source, other->variant_source) == 0);
}

static size_t count_same_edition(const struct cases *cases, const struct test_case *test_case)
{
    size_t count = 0;
    for (size_t i = 0; i < cases->count; i++)
        count += have_same_edition(&cases->items[i], test_case);
    return count;
}

/* One line for each edition, and each reason for choosing it. */
static void write_editions(const struct cases *cases, struct output *out)
{
    for (size_t i = 0; i < cases->count; i++) {
        const struct test_case *test_case = &cases->items[i];
        const struct test_case *first = cases->items;
        while (!have_same_edition(first, test_case))
            first++;
        if (first != test_case || test_case->variant == NULL)
            continue;
        const size_t count = count_same_edition(cases, test_case);
        output_format(out, "Edition %s (%s): %zu case%s\n", test_case->variant,
                      test_case->variant_source, count, count == 1 ? "" : "s");
    }
}

void results_write_text(struct results *results, struct output *out)
{
    const struct cases *cases = &results->cases;
    const bool has_one_edition = count_same_edition(cases, cases->items) == cases->count;
    for (size_t i = 0; i < results->cases.count; i++) {
        struct verdict *verdict = &results->verdicts[i];
        output_format(out, "%s %s\n", verdict->outcome == PASSED ? "ok  " : "FAIL",
                      escaped(results->cases.items[i].folder).text);
        output_indented(out, "    ", verdict->explanation.bytes, verdict->explanation.length);
        if (verdict->outcome != PASSED && !has_one_edition)
            output_format(out, "    it was run as edition %s\n", cases->items[i].variant);
    }
    write_editions(cases, out);
    output_format(out, "%zu passed, %zu failed\n", results->cases.count - results->failed,
                  results->failed);
}

void results_write_json(struct results *results, struct json *json)
{
    json_open(json, NULL, '{');
    json_text(json, "program", results->program);
    json_number(json, "passed", (int64_t)(results->cases.count - results->failed));
    json_number(json, "failed", (int64_t)results->failed);
    json_open(json, "cases", '[');
    for (size_t i = 0; i < results->cases.count; i++) {
        struct verdict *verdict = &results->verdicts[i];
        json_open(json, NULL, '{');
        json_text(json, "case", results->cases.items[i].folder);
        json_text(json, "outcome", outcome_name(verdict->outcome));
        json_number(json, "milliseconds", (int64_t)(verdict->seconds * 1000));
        json_text(json, "explanation", output_string(&verdict->explanation));
        if (results->cases.items[i].variant != NULL)
            json_text(json, "edition", results->cases.items[i].variant);
        if (verdict->first_wrong_line != 0)
            json_number(json, "first_wrong_line", (int64_t)verdict->first_wrong_line);
        json_close(json, '}');
    }
    json_close(json, ']');
    json_close(json, '}');
}

static void write_failure_xml(struct verdict *verdict, struct output *out)
{
    const char *lines = output_string(&verdict->explanation);
    output_format(out, "<failure type=\"%s\" message=\"", outcome_name(verdict->outcome));
    output_escaped(out, FOR_XML, lines, strcspn(lines, "\n"));
    output_text(out, "\">");
    for (size_t length; *lines != '\0'; lines += length + (lines[length] == '\n')) {
        length = strcspn(lines, "\n");
        output_escaped(out, FOR_XML, lines, length);
        output_char(out, '\n');
    }
    output_text(out, "</failure>");
}

/* The editions are properties of the suite, because JUnit's schema allows none in a test case. */
static void write_editions_xml(const struct cases *cases, struct output *xml)
{
    output_text(xml, "<properties>\n");
    const bool has_one_edition = count_same_edition(cases, cases->items) == cases->count;
    for (size_t i = 0; i < (has_one_edition ? 1 : cases->count); i++) {
        output_text(xml, "<property name=\"edition");
        if (!has_one_edition) {
            output_text(xml, " of ");
            output_safe(xml, FOR_XML, cases->items[i].folder);
        }
        output_format(xml, "\" value=\"%s\"/>\n", cases->items[i].variant);
    }
    output_text(xml, "</properties>\n");
}

static void write_warnings_xml(const struct names *warnings, struct output *xml)
{
    output_text(xml, "<system-err>");
    for (size_t i = 0; i < warnings->count; i++) {
        output_safe(xml, FOR_XML, warnings->items[i]);
        output_char(xml, '\n');
    }
    output_text(xml, "</system-err>\n");
}

void results_write_junit(struct results *results, struct output *xml)
{
    output_text(xml, JUNIT_START);
    output_safe(xml, FOR_XML, results->program);
    output_format(xml, "\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" time=\"%.3f\">\n",
                  results->cases.count, results->failed, results->seconds);
    if (results->cases.items[0].variant != NULL)
        write_editions_xml(&results->cases, xml);
    for (size_t i = 0; i < results->cases.count; i++) {
        output_text(xml, "<testcase classname=\"fslab\" name=\"");
        output_safe(xml, FOR_XML, results->cases.items[i].folder);
        output_format(xml, "\" time=\"%.3f\">", results->verdicts[i].seconds);
        if (results->verdicts[i].outcome != PASSED)
            write_failure_xml(&results->verdicts[i], xml);
        output_text(xml, "</testcase>\n");
    }
    if (results->cases.warnings.count > 0)
        write_warnings_xml(&results->cases.warnings, xml);
    output_text(xml, "</testsuite>\n</testsuites>\n");
}
