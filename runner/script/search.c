#include "runner/script/search.h"

#include <errno.h>
#include <fts.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static bool add(struct script_list *list, const char *path, struct error *error)
{
    char **paths = realloc(list->paths, (list->count + 1) * sizeof *paths);

    if (!paths) {
        return error_no_memory(error);
    }
    list->paths = paths;
    paths[list->count] = strdup(path);
    return paths[list->count++] || error_no_memory(error);
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static bool take(FTS *tree, FTSENT *entry, struct script_list *list, struct error *error)
{
    const char *suffix = strrchr(entry->fts_name, '.');

    if (entry->fts_level > 0 && entry->fts_name[0] == '.') {
        fts_set(tree, entry, FTS_SKIP);
        return true;
    }
    if (entry->fts_errno != 0) {
        errno = entry->fts_errno;
        return error_from_errno(error, entry->fts_path);
    }
    bool is_file = entry->fts_info == FTS_F || entry->fts_info == FTS_SL;
    return !is_file || !suffix || strcasecmp(suffix, ".lcd") != 0 ||
           add(list, entry->fts_path, error);
}

static bool add_folder(struct script_list *list, const char *folder, struct error *error)
{
    size_t before = list->count;
    FTS *tree = fts_open((char *[]){(char *)folder, NULL},
                         FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, by_name);
    bool ok = true;

    if (!tree) {
        return error_from_errno(error, folder);
    }
    for (FTSENT *entry; ok && (entry = fts_read(tree));) {
        ok = take(tree, entry, list, error);
    }
    fts_close(tree);
    list->from_folder = true;
    return ok && (list->count > before || error_at(error, folder, 0, "it holds no .lcd script"));
}

bool script_search(const struct word_list *operands, struct script_list *list, struct error *error)
{
    for (int i = 0; i < operands->count; i++) {
        const char *path = operands->words[i];
        struct stat status;
        bool is_folder =
            strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
        if (!(is_folder ? add_folder(list, path, error) : add(list, path, error))) {
            return false;
        }
    }
    return true;
}

void script_list_free(struct script_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->paths[i]);
    }
    free(list->paths);
    *list = (struct script_list){0};
}
