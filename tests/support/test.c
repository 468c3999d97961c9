#include "support/test.h"

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_TESTS = 256 };

static struct {
    const char *name;
    void (*body)(void);
} tests[MAX_TESTS];
static size_t test_count;
static size_t current;
static jmp_buf on_failure;
static char context[256];

void test_register(const char *name, void (*body)(void))
{
    if (test_count == MAX_TESTS)
        abort();
    tests[test_count].name = name;
    tests[test_count++].body = body;
}

void test_fail(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    printf("FAIL %s\n    %s:%d: ", tests[current].name, file, line);
    vprintf(format, arguments);
    printf("\n    %s\n", context);
    va_end(arguments);
    longjmp(on_failure, 1);
}

void test_context(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
}

void test_figure(const char *format, ...)
{
    if (getenv("FIGURES") == NULL)
        return;
    va_list arguments;
    va_start(arguments, format);
    printf("figure: %s: ", tests[current].name);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
}

unsigned test_stride(void)
{
    const char *thin = getenv("THIN");
    const unsigned stride = thin != NULL ? (unsigned)strtoul(thin, NULL, 10) : 0;
    return stride > 0 ? stride : 1;
}

unsigned test_rounds(unsigned usual)
{
    const char *factor = getenv("ROUNDS");
    if (factor != NULL)
        usual *= (unsigned)strtoul(factor, NULL, 10);
    return (usual + test_stride() - 1) / test_stride();
}

/* Runs the tests whose names contain the argument, or all. The lines carry the verdicts. */
int main(int argc, char **argv)
{
    for (current = 0; current < test_count; current++) {
        if (argc > 1 && strstr(tests[current].name, argv[1]) == NULL)
            continue;
        context[0] = '\0';
        if (setjmp(on_failure) == 0) {
            tests[current].body();
            printf("ok %s\n", tests[current].name);
        }
        fflush(stdout);
    }
    return EXIT_SUCCESS;
}
