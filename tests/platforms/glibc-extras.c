/* .NET for musl needs a C++ library, and Debian has one only for glibc. These are the functions that it then misses. */
#define _GNU_SOURCE
#include <link.h>
#include <stdint.h>
#include <stdlib.h>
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
