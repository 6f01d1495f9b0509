/* Transforms arrays of points between two coordinate reference systems, with IGN's answers. */
#ifndef PROJ_IGN_BATCH_H
#define PROJ_IGN_BATCH_H

#include <stddef.h>
#include <stdint.h>

#define PROJ_IGN_API __attribute__((visibility("default")))

#ifdef __cplusplus
extern "C" {
#endif

/* May be used from several threads at once. */
typedef struct proj_ign_transformation proj_ign_transformation;

/* What became of a point. From PROJ_IGN_NOT_FINITE on, it failed and its coordinates are HUGE_VAL. */
enum {
  PROJ_IGN_DONE = 0,         /* by the vector path */
  PROJ_IGN_DONE_BY_PROJ = 1, /* on its own, by PROJ's steps */
  PROJ_IGN_NOT_FINITE = 2,   /* a coordinate was infinite or NaN, or the epoch was NaN */
  PROJ_IGN_OUTSIDE_GRID = 3, /* or on a cell that has no data */
  PROJ_IGN_MISSING_GRID = 4, /* see proj_ign_operation.problem */
  PROJ_IGN_FAILED = 5        /* outside the domain of a projection, or no operation applies */
};

/* Flags of proj_ign_create. */
enum {
  PROJ_IGN_EAST_FIRST = 1, /* x is the easting or the longitude, whatever the order of the CRS's axes */
  PROJ_IGN_THREE_D = 2     /* in a 2D CRS, z is the height above its ellipsoid, as with cs2cs --3d */
};

/* One of the operations among which each point's is chosen. It lives as long as its transformation. */
typedef struct proj_ign_operation {
  const char* name;
  const char* pipeline; /* in the order of the CRSs' own axes */
  double accuracy;      /* metres, or -1 if unknown */
  int ballpark;         /* whether it ignores a change of datum, for want of parameters */
  int vectorised;       /* whether the vector path has all its steps */
  const char* problem;  /* why it fails every point, with the cure; otherwise empty */
} proj_ign_operation;

/* `source` and `target` are anything that PROJ reads as a CRS: "EPSG:27572", "EPSG:2154+5720", WKT.
   On failure returns NULL, and writes the cause in the `size` bytes of `message` unless that is NULL. */
PROJ_IGN_API proj_ign_transformation* proj_ign_create(const char* source, const char* target, unsigned flags,
                                                      char* message, size_t size);

PROJ_IGN_API void proj_ign_destroy(proj_ign_transformation* transformation);

/* Transforms `count` points in place, in the units of each CRS, and returns how many failed.
   These may be NULL: `z` (heights of 0), `epoch` (decimal years), and the two results `status` and
   `operation` (an index for proj_ign_get_operation, or -1 if none was tried). `threads` counts the caller's
   own; 0 asks for one per core. */
PROJ_IGN_API size_t proj_ign_transform(const proj_ign_transformation* transformation, size_t count, double* x,
                                       double* y, double* z, const double* epoch, uint8_t* status,
                                       int32_t* operation, unsigned threads);

/* NULL if there is no operation of this index. They are numbered from 0, in PROJ's order. */
PROJ_IGN_API const proj_ign_operation* proj_ign_get_operation(const proj_ign_transformation* transformation,
                                                              int32_t index);

/* The instruction set that the vector path uses on this processor, such as "AVX2". */
PROJ_IGN_API const char* proj_ign_instruction_set(void);

#ifdef __cplusplus
}
#endif

#endif
