/* .NET for musl needs a C++ library and OpenSSL, and Debian has them only for glibc. These are the functions that they then miss. */
#define _GNU_SOURCE
#include <link.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

char __libc_single_threaded = 0;
unsigned __cpu_model[4];

int __cpu_indicator_init(void) { return 0; }

/* Thread-local objects are never destroyed, which a short test can afford. */
int __cxa_thread_atexit_impl(void (*destroy)(void *), void *object, void *library) { return 0; }

uint32_t arc4random(void) { return (uint32_t)mrand48(); }

size_t __strftime_l(char *text, size_t size, const char *format, const struct tm *time, locale_t locale)
{
    return strftime_l(text, size, format, time, locale);
}

/* The variants that check a buffer's size, without the check. */
void *__memcpy_chk(void *to, const void *from, size_t count, size_t room) { return memcpy(to, from, count); }
void *__memset_chk(void *to, int value, size_t count, size_t room) { return memset(to, value, count); }
char *__strcat_chk(char *to, const char *from, size_t room) { return strcat(to, from); }

int __sprintf_chk(char *to, int flags, size_t room, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    int count = vsnprintf(to, room, format, values);
    va_end(values);
    return count;
}

/* OpenSSL links to these, but does not call them for hashes or random numbers. */
#define UNUSED(name) void name(void) { abort(); }
UNUSED(__fdelt_chk) UNUSED(__fprintf_chk) UNUSED(__vfprintf_chk) UNUSED(__syslog_chk)
UNUSED(getcontext) UNUSED(makecontext) UNUSED(setcontext)

/* The unwinder asks which object holds an address, and reads only where its exception tables are. */
struct object { uint64_t flags; void *first, *last, *link_map, *tables; };
struct search { uintptr_t address; struct object *result; };

static int visit(struct dl_phdr_info *library, size_t size, void *data)
{
    struct search *search = data;
    int holds_address = 0;
    search->result->tables = NULL;
    for (const ElfW(Phdr) *segment = library->dlpi_phdr; segment < library->dlpi_phdr + library->dlpi_phnum; segment++) {
        uintptr_t start = library->dlpi_addr + segment->p_vaddr;
        if (segment->p_type == PT_GNU_EH_FRAME) {
            search->result->tables = (void *)start;
        } else if (segment->p_type == PT_LOAD && search->address - start < segment->p_memsz) {
            holds_address = 1;
        }
    }
    return holds_address;
}

int _dl_find_object(void *address, struct object *result)
{
    struct search search = { (uintptr_t)address, result };
    return dl_iterate_phdr(visit, &search) ? 0 : -1;
}
