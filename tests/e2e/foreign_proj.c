// A libproj whose private struct is not the one that the module knows, and a program on it (with -DPROGRAM).
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct Operation {
  const char* id;
  void* (*construct)(void*);
  const char* const* description;
};
const struct Operation* proj_list_operations(void);
void* create(const char* id);

#ifdef PROGRAM
int main(void) {
  printf("noop %s, ign_gr3d %s\n", create("noop") ? "made" : "refused",
         create("ign_gr3d") ? "made" : "refused");
  return 0;
}
#else
static const char* const description = "Another layout";

/// Two members were added at the head.
static void* construct(void* object) {
  if (object) return object;
  const char** members = calloc(128, sizeof *members);
  members[3] = "name";
  members[4] = description;
  return members;
}

const struct Operation* proj_list_operations(void) {
  static const struct Operation list[] = {{"cart", construct, &description},
                                          {"geocent", construct, &description},
                                          {"noop", construct, &description},
                                          {"pipeline", construct, &description},
                                          {NULL, NULL, NULL}};
  return list;
}

int proj_errno_set(void* object, int error) { return object ? error : 0; }

void* proj_destroy(void* object) {
  free(object);
  return NULL;
}

void* create(const char* id) {
  for (const struct Operation* operation = proj_list_operations(); operation->id; ++operation) {
    if (strcmp(operation->id, id) != 0) continue;
    void* object = operation->construct(NULL);
    return object ? operation->construct(object) : NULL;
  }
  return NULL;
}
#endif
