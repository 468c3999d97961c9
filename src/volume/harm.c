#include "volume/harm.h"

int volume_count_damage(struct volume *volume, size_t *count)
{
    struct report report = {.terse = true};
    const int status = volume->ops->check(volume, &report);
    *count = report_count(&report, SEVERITY_LEAK);
    report_free(&report);
    return status;
}
