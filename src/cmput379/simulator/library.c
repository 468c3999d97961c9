#include "cmput379/simulator/library.h"

#include <stdio.h>
#include <stdlib.h>

#include "cmput379/simulator/disk_cache.h"
#include "cmput379/simulator/messages.h"
#include "lib/base/escape.h"

static struct session session;
static struct disk_cache cache;
static struct output out, err;

static void write_to_stream(struct output *collected, FILE *stream)
{
    if (collected->length > 0) {
        fwrite(collected->bytes, 1, collected->length, stream);
        fflush(stream);
    }
    collected->length = 0;
    collected->status = 0;
}

static void print_collected(struct session *caller)
{
    if (caller->err->length > 0)
        fflush(stdout);
    write_to_stream(caller->out, stdout);
    write_to_stream(caller->err, stderr);
}

static void end_library(void)
{
    session_end(&session);
    disk_cache_close_others(&cache, NULL);
    print_collected(&session);
    output_close(&out);
    output_close(&err);
}

struct session *library_session(void)
{
    if (session.edition != NULL)
        return &session;
    session = (struct session){
        .edition = edition_find(edition_year(NULL)),
        .disks = {disk_cache_find, &cache},
        .out = &out,
        .err = &err,
        .after_call = print_collected,
    };
    cache = (struct disk_cache){.session = &session, .may_fork = true};
    if (session.edition == NULL) {
        session.edition = &editions[0];
        output_format(&err, "fs: FS_EDITION is '%s', not " EDITION_YEARS "; using %s\n",
                      escaped(edition_year(NULL)).text, session.edition->year);
    }
    /* If atexit fails, the journal file is left behind at exit. The next run handles it. */
    (void)atexit(end_library);
    return &session;
}
