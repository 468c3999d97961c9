#include "cmput379/simulator/session.h"

#include <stdlib.h>

#include "cmput379/simulator/library.h"

static struct session *selected;

void session_select(struct session *session)
{
    selected = session;
}

struct session *session_current(void)
{
    return selected != NULL ? selected : library_session();
}

void session_end(struct session *session)
{
    if (session->fs != NULL)
        volume_close(&session->fs->volume);
    free(session->disk_name);
    session->fs = NULL;
    session->disk_name = NULL;
}
