/* playground/ is a web page in which a script runs as it is typed. It holds the real simulator,
 * compiled to WebAssembly, and shows the result with the code of ../replay/. `make playground`
 * builds it; see packaging/playground.mk.
 *
 *   exports.h         this file: what the JavaScript calls
 *   no_host.c         stands in for the files of the host, which a page does not have
 *   playground.js     the editor and the disks, with playground.html and playground.css
 *
 * A function that has a result leaves it in the answer, which lasts until the next call. */
#ifndef FSLAB_CMPUT379_PLAYGROUND_EXPORTS_H
#define FSLAB_CMPUT379_PLAYGROUND_EXPORTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __wasm__
#define EXPORT(name) __attribute__((export_name(#name))) playground_##name
#else
#define EXPORT(name) playground_##name
#endif

const char *EXPORT(answer)(void);
size_t EXPORT(answer_length)(void);

/* Answers with the years, with spaces between them. */
int EXPORT(editions)(void);
int EXPORT(empty_disk)(void);
/* Answers with what `fslab check` finds, and with the error code that M would print. */
int EXPORT(check)(const char *year, const uint8_t *bytes, size_t size);

/* One run is `start`, `add_disk` for each disk, and then `record` or `run`. */
int EXPORT(start)(const char *year);
int EXPORT(add_disk)(const char *name, const uint8_t *bytes, size_t size);
/* Answers with the recording of replay.h. */
int EXPORT(record)(const char *name, const char *script, size_t length);
/* Runs as ./fs does. Then `stream` (0 or 1) and `disk` answer with what it left. */
int EXPORT(run)(const char *name, const char *script, size_t length);
int EXPORT(stream)(unsigned number);
int EXPORT(disk)(size_t index);

#endif
