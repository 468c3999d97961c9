#include "cmput379/simulator/interpreter.h"

#include "cmput379/FileSystem.h"
#include "cmput379/simulator/explain.h"

static void run_command(struct command *command)
{
    switch (command->letter) {
    case 'M':
        fs_mount(command->text);
        break;
    case 'C':
        fs_create(command->text, command->number);
        break;
    case 'D':
        fs_delete(command->text);
        break;
    case 'R':
        fs_read(command->text, command->number);
        break;
    case 'W':
        fs_write(command->text, command->number);
        break;
    case 'B':
        fs_buff((uint8_t *)command->text);
        break;
    case 'L':
        fs_ls();
        break;
    case 'E':
        fs_resize(command->text, command->number);
        break;
    case 'O':
        fs_defrag();
        break;
    case 'Y':
        fs_cd(command->text);
        break;
    }
}

static void run_line(struct session *session, struct parser *parser, const char *name, int64_t line)
{
    const enum line_fault fault = parser_finish(parser, session->edition);
    if (fault == LINE_VALID) {
        run_command(&parser->command);
    } else if (fault != LINE_BLANK) {
        print_error(session, MESSAGE_COMMAND_ERROR, name, line);
        explain_line(session, fault, &parser->command);
    }
    parser_restart(parser);
}

int script_run(struct session *session, const char *name, struct source source,
               const struct observer *observer)
{
    struct reader *reader;
    int status = reader_open(source, &reader);
    if (status != 0)
        return status;
    session_select(session);

    struct parser parser = {0};
    struct piece piece = {0};
    for (int64_t line = 1; !piece.ends_script && !session->halted; line += piece.ends_line) {
        status = reader_next(reader, &piece);
        if (status != 0)
            break;
        parser_feed(&parser, piece.bytes, piece.length);
        if (piece.ends_line)
            run_line(session, &parser, name, line);
        if (observer != NULL)
            observer->on_piece(observer->context, line, &piece);
    }
    session_select(NULL);
    reader_close(reader);
    return status;
}
