/*
 * Optimal k-means in one dimension. Clusters are runs of the sorted values, so dynamic programming
 * finds the least sum of squares (Wang and Song, 2011), where Lloyd's method finds a local one.
 */
#ifndef BL_STORAGE_KMEANS_H
#define BL_STORAGE_KMEANS_H

#include "base/task.h"

enum { BL_KMEANS_MAX = 1000 };

/* The best clusterings of some values, for every k up to a limit. */
typedef struct bl_kmeans bl_kmeans;

typedef struct {
    size_t count;
    double centre;
    double least;
    double most;
    double squares; /* of the distances from the centre */
} bl_kmeans_cluster;

/* There must be a value, and all must be finite. */
BL_MUST_CHECK bl_status bl_kmeans_new(const double *values, size_t count, size_t most_clusters,
                                      const bl_task *task, bl_kmeans **result, bl_error *error);
void bl_kmeans_free(bl_kmeans *kmeans);

/* The limit asked for, or the number of different values if that is less. */
size_t bl_kmeans_limit(const bl_kmeans *kmeans);

/* Fills `k` clusters, from 1 to the limit, in rising order. */
void bl_kmeans_clusters(const bl_kmeans *kmeans, size_t k, bl_kmeans_cluster *clusters);

#endif
