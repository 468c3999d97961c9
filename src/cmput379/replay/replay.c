#include "cmput379/replay/replay.h"

#include "cmput379/replay/replay_page.h"
#include "lib/base/status.h"

/* Copies the template up to `mark`, and returns the text after `mark`. */
static const char *copy_until(struct output *page, const char *rest, const char *mark)
{
    const char *found = strstr(rest, mark);
    if (found == NULL)
        return rest;
    output_bytes(page, rest, (size_t)(found - rest));
    return found + strlen(mark);
}

int replay_write(struct memory_session *memory, const char *name, struct source script,
                 struct output *page)
{
    const char *rest = copy_until(page, (const char *)replay_page_html, "/* style */");
    output_text(page, (const char *)replay_page_css);
    rest = copy_until(page, rest, "/* recording */");
    const int status = recording_write(memory, name, script, page);
    rest = copy_until(page, rest, "/* program */");
    output_text(page, (const char *)replay_page_js);
    output_text(page, rest);
    return first_failure(status, page->status);
}
