/* k-means, of any numbers or of the sizes in a trace. */
#include "bind/module.h"
#include "bind/queueing.h"
#include "bind/trace.h"
#include "storage/sizes.h"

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

/* `trace` is NULL unless the values are the sizes of its events with operation `op`. */
typedef struct {
    const double *values;
    size_t count;
    const bl_trace *trace;
    uint8_t op;
} sample;

static void set_clusters(lua_State *L, const sample *data, const bl_kmeans_cluster *clusters,
                         size_t k)
{
    static const bl_lua_column of_numbers[] = {
        {"centre", BL_SHOW_NUMBER}, {"count", BL_SHOW_COUNT}, {"share", BL_SHOW_PERCENT},
        {"min", BL_SHOW_NUMBER},    {"max", BL_SHOW_NUMBER},  {NULL, BL_SHOW_TEXT},
    };
    static const bl_lua_column of_sizes[] = {
        {"centre", BL_SHOW_BYTES}, {"count", BL_SHOW_COUNT}, {"share", BL_SHOW_PERCENT},
        {"min", BL_SHOW_BYTES},    {"max", BL_SHOW_BYTES},   {"gap", BL_SHOW_DURATION},
        {NULL, BL_SHOW_TEXT},
    };
    bl_lua_new_table(L, data->trace != NULL ? of_sizes : of_numbers, k);
    for (size_t i = 0; i < k; i++) {
        lua_newtable(L);
        bl_lua_set_number(L, "centre", clusters[i].centre);
        bl_lua_set_count(L, "count", clusters[i].count);
        bl_lua_set_number(L, "share", (double)clusters[i].count / (double)data->count);
        bl_lua_set_number(L, "min", clusters[i].least);
        bl_lua_set_number(L, "max", clusters[i].most);
        if (data->trace != NULL) {
            bl_lua_set_number(L, "gap", bl_trace_cluster_gap(data->trace, data->op, &clusters[i]));
        }
        bl_lua_append(L);
    }
    lua_setfield(L, -2, "clusters");
}

typedef struct {
    size_t k; /* 0 for the least that explains enough */
    size_t most;
    double enough;
} wish;

static wish check_wish(lua_State *L, int index)
{
    static const char *const keys[] = {"k", "max_k", "explained", NULL};
    const bl_lua_options options = bl_lua_check_options(L, index, keys);
    const int64_t k = bl_lua_option_integer(options, "k", 0, 1, BL_KMEANS_MAX);
    const int64_t most = bl_lua_option_integer(
        options, "max_k", k > DEFAULT_MAX_K ? k : DEFAULT_MAX_K, k > 0 ? k : 1, BL_KMEANS_MAX);
    return (wish){(size_t)k, (size_t)most,
                  bl_lua_option_number(options, "explained", DEFAULT_EXPLAINED, BL_BETWEEN(0, 1))};
}

/* The result belongs to a box that is left on the stack. */
static const bl_kmeans *cluster(lua_State *L, const sample *data, size_t most)
{
    static const bl_lua_class guard = {.name = "k-means", .free = free_kmeans};
    bl_lua_box *box = bl_lua_new(L, &guard);
    bl_kmeans *kmeans = NULL;
    bl_error error;
    bl_lua_raise_if(
        L, bl_kmeans_new(data->values, data->count, most, bl_lua_task(L), &kmeans, &error), &error);
    box->object = kmeans;
    return kmeans;
}

static void push_clustering(lua_State *L, const sample *data, wish wanted)
{
    static const bl_lua_column fields[] = {
        {"k", BL_SHOW_COUNT},       {"squares", BL_SHOW_NUMBER}, {"explained", BL_SHOW_PERCENT},
        {"clusters", BL_SHOW_TEXT}, {"choices", BL_SHOW_TEXT},   {NULL, BL_SHOW_TEXT},
    };
    const bl_kmeans *kmeans = cluster(L, data, wanted.most);
    const size_t limit = bl_kmeans_limit(kmeans);
    bl_kmeans_cluster *clusters = bl_lua_scratch(L, limit, sizeof *clusters);
    double *squares = bl_lua_scratch(L, limit, sizeof *squares);
    for (size_t k = 1; k <= limit; k++) {
        squares[k - 1] = squares_with(kmeans, k, clusters);
    }
    size_t k = 1;
    while (k < limit && (wanted.k > 0 ? k < wanted.k : explained_by(squares, k) < wanted.enough)) {
        k++;
    }
    bl_kmeans_clusters(kmeans, k, clusters);
    bl_lua_new_record(L, fields);
    set_fit(L, squares, k);
    set_clusters(L, data, clusters, k);
    set_choices(L, squares, limit);
}

static int cluster_numbers(lua_State *L)
{
    const wish wanted = check_wish(L, 2);
    sample data = {0};
    data.values = bl_lua_numbers(L, 1, "values", BL_BETWEEN(-1e100, 1e100), &data.count);
    if (data.count == 0) {
        bl_lua_fail(L, "there are no values to cluster");
    }
    push_clustering(L, &data, wanted);
    return 1;
}

/* The arguments are a trace, "get" or "put", and options. Gives nothing if there are no such sizes.
 */
static int cluster_sizes(lua_State *L)
{
    static const char *const operations[] = {[BL_OP_READ] = "get", [BL_OP_WRITE] = "put"};
    sample data = {.trace = bl_lua_check_trace(L, 1)->trace};
    data.op = (uint8_t)bl_lua_choice(L, 2, "op", BL_CHOICES(operations, operations));
    const wish wanted = check_wish(L, 3);
    double *sizes = bl_lua_scratch(L, bl_trace_events(data.trace).count, sizeof *sizes);
    data.values = sizes;
    data.count = bl_trace_sizes(data.trace, data.op, sizes);
    if (data.count == 0) {
        return 0;
    }
    push_clustering(L, &data, wanted);
    return 1;
}

void bl_lua_open_kmeans(lua_State *L)
{
    static const luaL_Reg functions[] = {{"kmeans", cluster_numbers}, {NULL, NULL}};
    static const luaL_Reg plumbing[] = {{"cluster_sizes", cluster_sizes}, {NULL, NULL}};
    bl_lua_add_functions(L, NULL, functions);
    bl_lua_add_functions(L, "system", plumbing);
}
