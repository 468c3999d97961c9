#include "ecs150/driver/transcript.h"

#include <stdlib.h>
#include <string.h>

#include "ecs150/driver/pattern.h"

static int descriptor_of(const struct transcript *transcript, const struct library_call *call)
{
    if (call->fd_kind == FD_NUMBER)
        return call->fd;
    return transcript->variables[call->fd].is_set ? transcript->variables[call->fd].fd : -1;
}

static void record_result(struct transcript *transcript, const struct library_call *call,
                          int result)
{
    bool was_open = false;
    for (int i = 0; i < FD_VARIABLES; i++)
        was_open |= transcript->variables[i].is_open && transcript->variables[i].fd == result;
    fputs(SAYS_RETURNED, transcript->out);
    if (call->function == CALL_OPEN && result >= 0)
        fputs(was_open ? SAYS_OPEN_DESCRIPTOR : SAYS_DESCRIPTOR, transcript->out);
    else
        fprintf(transcript->out, "%d", result);

    if (call->function == CALL_OPEN) {
        transcript->variables[call->fd].is_set = true;
        transcript->variables[call->fd].is_open = result >= 0;
        transcript->variables[call->fd].fd = result;
    } else if (call->function == CALL_CLOSE && call->fd_kind != FD_NUMBER && result >= 0) {
        transcript->variables[call->fd].is_open = false;
    }
}

static size_t count_changed(const char *guard)
{
    size_t changed = 0;
    for (size_t i = 0; i < GUARD_BYTES; i++)
        changed += guard[i] != GUARD_FILL;
    return changed;
}

/* Returns a guard zone, the call's buffer, another guard zone, and a NUL that stops strlen. */
static char *make_guarded_buffer(const struct library_call *call)
{
    char *memory = malloc(GUARD_BYTES + call->number + GUARD_BYTES + 1);
    if (memory == NULL)
        return NULL;
    memset(memory, GUARD_FILL, GUARD_BYTES + call->number + GUARD_BYTES);
    memory[GUARD_BYTES + call->number + GUARD_BYTES] = '\0';
    if (call->function == CALL_WRITE)
        pattern_fill(call->pattern, memory + GUARD_BYTES, call->number);
    else
        memset(memory + GUARD_BYTES, UNREAD_FILL, call->number);
    return memory;
}

static bool run_one(struct transcript *transcript, const struct library_call *call)
{
    static char printed[MOST_PRINTED_BYTES];
    FILE *out = transcript->out;
    const bool has_buffer = call->function == CALL_READ || call->function == CALL_WRITE;
    char *memory = has_buffer ? make_guarded_buffer(call) : NULL;
    if (has_buffer && memory == NULL)
        return false;
    char *buffer = has_buffer ? memory + GUARD_BYTES : NULL;
    call_write(call, out);
    fflush(out);
    const int result =
        transcript->make_call(transcript->context, call, descriptor_of(transcript, call), buffer);
    record_result(transcript, call, result);
    if (call->function == CALL_READ && result > 0) {
        fputs(SAYS_READ, out);
        call_write_string(buffer, (size_t)result < call->number ? (size_t)result : call->number,
                          out);
    }
    const size_t length = transcript->take_printed(transcript->context, printed);
    if (length > 0) {
        fputs(SAYS_PRINTED, out);
        call_write_string(printed, length, out);
    }
    const size_t changed =
        has_buffer ? count_changed(memory) + count_changed(buffer + call->number) : 0;
    if (changed > 0)
        fprintf(out, SAYS_OVERRAN "%zu", changed);
    /* The line ends only now, because a library that has damaged the heap makes free crash. */
    free(memory);
    putc('\n', out);
    return fflush(out) == 0 && !ferror(out);
}

bool transcript_run(struct transcript *transcript, const struct library_call *line)
{
    bool has_worked = true;
    for (struct library_call call = *line; has_worked && call.fd <= line->last_fd; call.fd++) {
        if (call.fd_kind != FD_IF_OPEN || transcript->variables[call.fd].is_open)
            has_worked = run_one(transcript, &call);
    }
    return has_worked;
}
