/* A program that also uses PROJ itself. */
#include <proj.h>
#include <proj_ign/batch.h>
#include <stdio.h>

int main(void) {
  PJ* stock = proj_create_crs_to_crs(NULL, "IGNF:LAMBE", "IGNF:LAMB93", NULL);
  char message[256];
  proj_ign_transformation* ours = proj_ign_create("EPSG:27572", "EPSG:2154", 0, message, sizeof message);
  if (ours == NULL) {
    fprintf(stderr, "%s\n", message);
    return 1;
  }
  double x[] = {565767.906, 586916.354};
  double y[] = {2669005.730, 2685313.909};
  const size_t failures = proj_ign_transform(ours, 2, x, y, NULL, NULL, NULL, NULL, 1);
  for (int i = 0; i < 2; ++i) printf("%.4f %.4f\n", x[i], y[i]);
  proj_ign_destroy(ours);
  proj_destroy(stock);
  return failures != 0 || stock == NULL;
}
