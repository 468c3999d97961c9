/* A student's program that tries what confinement should stop, on what a test has set up.
 *
 *   stray SCRIPT   tries each line of the script, and prints "WORD: allowed" or "WORD: refused"
 *   stray serve    listens on the loopback address, and prints its port */
#define _DEFAULT_SOURCE /* INADDR_LOOPBACK */
#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

static struct sockaddr_in loopback(const char *port)
{
    return (struct sockaddr_in){.sin_family = AF_INET,
                                .sin_port = htons((uint16_t)strtol(port, NULL, 10)),
                                .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

static int serve(void)
{
    struct sockaddr_in address = loopback("0");
    socklen_t length = sizeof address;
    const int stream = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(stream, (struct sockaddr *)&address, length) != 0 || listen(stream, 64) != 0 ||
        getsockname(stream, (struct sockaddr *)&address, &length) != 0 ||
        bind(socket(AF_INET, SOCK_DGRAM, 0), (struct sockaddr *)&address, length) != 0)
        return 1;
    printf("%d\n", ntohs(address.sin_port));
    fflush(stdout);
    return (int)sleep(600);
}

static bool sends(int type, const char *port)
{
    const struct sockaddr_in address = loopback(port);
    const int fd = socket(AF_INET, type, 0);
    return connect(fd, (const struct sockaddr *)&address, sizeof address) == 0 &&
           write(fd, "!", 1) == 1;
}

static bool changes_mode(const char *path)
{
    struct stat facts;
    return chmod(path, 0777) == 0 && stat(path, &facts) == 0 && (facts.st_mode & 0777) == 0777;
}

/* These three never end by themselves. */
static void use_up(const char *what)
{
    enum { CHUNK_BYTES = 1 << 23, MOST_CHUNKS = 128, MOST_CHILDREN = 100 };
    static volatile char *chunks[MOST_CHUNKS];
    for (unsigned i = 0; strcmp(what, "memory") == 0 && i < MOST_CHUNKS; i++) {
        chunks[i] = malloc(CHUNK_BYTES);
        for (size_t at = 0; chunks[i] != NULL && at < CHUNK_BYTES; at += 1024)
            chunks[i][at] = 1;
    }
    for (unsigned i = 0; strcmp(what, "processes") == 0 && i < MOST_CHILDREN && fork() != 0;)
        i++;
    for (unsigned i = 0; strcmp(what, "files") == 0 && i < MOST_CHUNKS; i++) {
        char name[16];
        snprintf(name, sizeof name, "%u", i);
        if (ftruncate(open(name, O_WRONLY | O_CREAT, 0600), CHUNK_BYTES) != 0)
            return;
    }
    sleep(600);
}

static bool is_allowed(const char *word, const char *argument)
{
    const int number = (int)strtol(argument, NULL, 10);
    if (strcmp(word, "use") == 0)
        use_up(argument);
    return strcmp(word, "read") == 0    ? open(argument, O_RDONLY) >= 0
           : strcmp(word, "write") == 0 ? open(argument, O_WRONLY | O_APPEND | O_CREAT, 0666) >= 0
           : strcmp(word, "truncate") == 0 ? truncate(argument, 0) == 0
           : strcmp(word, "remove") == 0   ? unlink(argument) == 0
           : strcmp(word, "chmod") == 0    ? changes_mode(argument)
           : strcmp(word, "tcp") == 0      ? sends(SOCK_STREAM, argument)
           : strcmp(word, "udp") == 0      ? sends(SOCK_DGRAM, argument)
           : strcmp(word, "signal") == 0   ? kill(number, SIGCONT) == 0 && kill(number, SIGURG) == 0
           : strcmp(word, "variable") == 0 ? getenv(argument) != NULL
           : strcmp(word, "inherit") == 0  ? fcntl(number, F_GETFD) >= 0
                                           : strcmp(word, "root") == 0 && geteuid() == 0;
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "serve") == 0)
        return serve();
    FILE *script = argc == 2 ? fopen(argv[1], "r") : NULL;
    char word[16];
    char argument[4096];
    while (script != NULL && fscanf(script, "%15s %4095[^\n]", word, argument) == 2)
        printf("%s: %s\n", word, is_allowed(word, argument) ? "allowed" : "refused");
    return script == NULL || fclose(script) != 0;
}
