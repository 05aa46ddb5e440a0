/* bl.kmeans. */
#include "storage/kmeans.h"

#include "bind/module.h"
#include "bind/queueing.h"

enum { DEFAULT_MAX_K = 8 };

#define DEFAULT_EXPLAINED 0.95

static void free_kmeans(void *kmeans)
{
    bl_kmeans_free(kmeans);
}

/* Leaves the clusters in `clusters`. */
static double squares_with(const bl_kmeans *kmeans, size_t k, bl_kmeans_cluster *clusters)
{
    double squares = 0;
    bl_kmeans_clusters(kmeans, k, clusters);
    for (size_t i = 0; i < k; i++) {
        squares += clusters[i].squares;
    }
    return squares;
}

static double explained_by(const double *squares, size_t k)
{
    return squares[0] > 0 ? 1 - squares[k - 1] / squares[0] : 1;
}

static void set_fit(lua_State *L, const double *squares, size_t k)
{
    bl_lua_set_count(L, "k", k);
    bl_lua_set_number(L, "squares", squares[k - 1]);
    bl_lua_set_number(L, "explained", explained_by(squares, k));
}

static void set_choices(lua_State *L, const double *squares, size_t limit)
{
    static const bl_lua_column columns[] = {{"k", BL_SHOW_COUNT},
                                            {"squares", BL_SHOW_NUMBER},
                                            {"explained", BL_SHOW_PERCENT},
                                            {NULL, BL_SHOW_TEXT}};
    bl_lua_new_table(L, columns, limit);
    for (size_t k = 1; k <= limit; k++) {
        lua_newtable(L);
        set_fit(L, squares, k);
        bl_lua_append(L);
    }
    lua_setfield(L, -2, "choices");
}

static void set_clusters(lua_State *L, const bl_kmeans_cluster *clusters, size_t k, size_t values)
{
    static const bl_lua_column columns[] = {
        {"centre", BL_SHOW_NUMBER}, {"count", BL_SHOW_COUNT}, {"share", BL_SHOW_PERCENT},
        {"min", BL_SHOW_NUMBER},    {"max", BL_SHOW_NUMBER},  {NULL, BL_SHOW_TEXT},
    };
    bl_lua_new_table(L, columns, k);
    for (size_t i = 0; i < k; i++) {
        lua_newtable(L);
        bl_lua_set_number(L, "centre", clusters[i].centre);
        bl_lua_set_count(L, "count", clusters[i].count);
        bl_lua_set_number(L, "share", (double)clusters[i].count / (double)values);
        bl_lua_set_number(L, "min", clusters[i].least);
        bl_lua_set_number(L, "max", clusters[i].most);
        bl_lua_append(L);
    }
    lua_setfield(L, -2, "clusters");
}

/* Clusters the list that is the first argument, in a box that is left on the stack. */
static const bl_kmeans *cluster_values(lua_State *L, size_t most_clusters, size_t *count)
{
    static const bl_lua_class guard = {.name = "k-means", .free = free_kmeans};
    const double *values = bl_lua_numbers(L, 1, "values", BL_BETWEEN(-1e100, 1e100), count);
    if (*count == 0) {
        bl_lua_fail(L, "there are no values to cluster");
    }
    bl_lua_box *box = bl_lua_new(L, &guard);
    bl_kmeans *kmeans = NULL;
    bl_error error;
    bl_lua_raise_if(
        L, bl_kmeans_new(values, *count, most_clusters, bl_lua_task(L), &kmeans, &error), &error);
    box->object = kmeans;
    return kmeans;
}

static int kmeans(lua_State *L)
{
    static const char *const keys[] = {"k", "max_k", "explained", NULL};
    static const bl_lua_column fields[] = {
        {"k", BL_SHOW_COUNT},       {"squares", BL_SHOW_NUMBER}, {"explained", BL_SHOW_PERCENT},
        {"clusters", BL_SHOW_TEXT}, {"choices", BL_SHOW_TEXT},   {NULL, BL_SHOW_TEXT},
    };
    const bl_lua_options options = bl_lua_check_options(L, 2, keys);
    const int64_t wanted = bl_lua_option_integer(options, "k", 0, 1, BL_KMEANS_MAX);
    const int64_t most =
        bl_lua_option_integer(options, "max_k", wanted > DEFAULT_MAX_K ? wanted : DEFAULT_MAX_K,
                              wanted > 0 ? wanted : 1, BL_KMEANS_MAX);
    const double enough =
        bl_lua_option_number(options, "explained", DEFAULT_EXPLAINED, BL_BETWEEN(0, 1));
    size_t count = 0;
    const bl_kmeans *table = cluster_values(L, (size_t)most, &count);
    const size_t limit = bl_kmeans_limit(table);
    bl_kmeans_cluster *clusters = bl_lua_scratch(L, limit, sizeof *clusters);
    double *squares = bl_lua_scratch(L, limit, sizeof *squares);
    for (size_t k = 1; k <= limit; k++) {
        squares[k - 1] = squares_with(table, k, clusters);
    }
    size_t k = 1;
    while (k < limit && (wanted > 0 ? k < (size_t)wanted : explained_by(squares, k) < enough)) {
        k++;
    }
    bl_kmeans_clusters(table, k, clusters);
    bl_lua_new_record(L, fields);
    set_fit(L, squares, k);
    set_clusters(L, clusters, k, count);
    set_choices(L, squares, limit);
    return 1;
}

void bl_lua_open_kmeans(lua_State *L)
{
    static const luaL_Reg functions[] = {{"kmeans", kmeans}, {NULL, NULL}};
    bl_lua_add_functions(L, NULL, functions);
}
