/* The harness of the C tests. TEST(name) defines and registers one; a failed expectation ends it.
 */
#ifndef FSLAB_TESTS_SUPPORT_TEST_H
#define FSLAB_TESTS_SUPPORT_TEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "lib/base/output.h"

void test_register(const char *name, void (*body)(void));
_Noreturn void test_fail(const char *file, int line, const char *format, ...) PRINTF_LIKE(3, 4);

#define TEST(name)                                                 \
    static void name(void);                                        \
    __attribute__((constructor)) static void register_##name(void) \
    {                                                              \
        test_register(#name, name);                                \
    }                                                              \
    static void name(void)

#define EXPECT(condition) ((condition) ? (void)0 : test_fail(__FILE__, __LINE__, "%s", #condition))

#define EXPECT_EQ(got, wanted)                                                                    \
    do {                                                                                          \
        const long long got_value = (long long)(got);                                             \
        const long long wanted_value = (long long)(wanted);                                       \
        if (got_value != wanted_value)                                                            \
            test_fail(__FILE__, __LINE__, "%s is %lld, not %lld", #got, got_value, wanted_value); \
    } while (0)

#define EXPECT_OK(status) EXPECT_EQ(status, 0)

#define EXPECT_TEXT(got, wanted) \
    (strcmp(got, wanted) == 0    \
         ? (void)0               \
         : test_fail(__FILE__, __LINE__, "got \"%s\", not \"%s\"", got, wanted))

/* Names the round of a loop, for the message should an expectation fail. */
void test_context(const char *format, ...) PRINTF_LIKE(1, 2);
/* Prints a measurement, if FIGURES is set. */
void test_figure(const char *format, ...) PRINTF_LIKE(1, 2);
/* `usual` rounds, times $ROUNDS and over $THIN. */
unsigned test_rounds(unsigned usual);
/* For a test that tries every case: the step from one to the next, which is $THIN or 1. */
unsigned test_stride(void);

#endif
