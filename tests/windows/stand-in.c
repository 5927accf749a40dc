/* Stands in for java and node. It prints its arguments, and for a path its last name and whether it leads anywhere. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static char *last_separator(char *path)
{
    char *slash = strrchr(path, '/'), *backslash = strrchr(path, '\\');
    return slash > backslash ? slash : backslash;
}

static int exists(const char *path)
{
    struct stat status;
#ifdef _WIN32
    /* Wine would open a Unix path, which Windows cannot. */
    if (path[0] == '/') return 0;
#endif
    return stat(path, &status) == 0;
}

int main(int count, char **arguments)
{
    /* npm's shim asks node where it is installed. */
    if (count > 1 && (strcmp(arguments[1], "-p") == 0 || strstr(arguments[1], "npm-prefix.js"))) {
        printf("%.*s\n", (int)(last_separator(arguments[0]) - arguments[0]), arguments[0]);
        return 0;
    }

    for (int i = 1; i < count; i++) {
        char *word = arguments[i], *equals = strchr(word, '='), *value = equals ? equals + 1 : word, *end = last_separator(value);
        if (end) printf("%.*s.../%s %s\n", (int)(value - word), word, end + 1, exists(value) ? "exists" : "is missing");
        else printf("%s\n", word);
    }

    return 0;
}
