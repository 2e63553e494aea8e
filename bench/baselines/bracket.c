/* The bracket policy as a plain C loop, in the manner of loop.c: arrival 0.4, service 0.5, quadratic cost.
   Takes an even number of stations and the slots, and prints the mean cost after the first tenth of them. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define STATIONS 1024
#define KEYS 4096

static uint32_t state[2 * STATIONS][4];
static int queue[STATIONS], lo[STATIONS], hi[STATIONS], order[STATIONS], starts[KEYS];

static inline uint32_t draw(int stream) {
  uint32_t *s = state[stream], t = s[0] ^ (s[0] << 11);
  s[0] = s[1], s[1] = s[2], s[2] = s[3];
  return s[3] ^= (s[3] >> 19) ^ t ^ (t >> 8);
}

static inline void learn_and_move(int i, int level, int sent, int net) {
  int floor = level & -sent, ceiling = (level - 1) | (-sent & 0x3fffffff);
  lo[i] = MIN(MAX(lo[i], floor), ceiling) + net;
  hi[i] = MIN(MAX(hi[i], floor), ceiling) + net;
  queue[i] += net;
}

int main(int argc, char **argv) {
  const uint32_t arrival = 0.4 * 4294967296.0, service = 1u << 31;
  int n = atoi(argv[1]);
  long slots = atol(argv[2]), warm_up = slots / 10, cost = 0;
  for (int i = 0; i < 8 * n; i++) state[i / 4][i % 4] = rand();
  for (long t = 0; t < slots; t++) {
    if (t == warm_up) cost = 0;
    int top = 0;
    for (int i = 0; i < n; i++) {
      int x = queue[i];
      cost += x * x;
      x -= draw(2 * i) < service, queue[i] = MAX(x, 0) + (draw(2 * i + 1) < arrival);
      lo[i] = MAX(lo[i] - 1, 0), hi[i]++;
      top = MAX(top, lo[i] + hi[i]);
    }
    if (top + 2 > KEYS) return 1;

    /* A counting sort by lo + hi, with equals in turn from station t mod n. */
    int first = t % n;
    memset(starts, 0, (top + 2) * sizeof *starts);
    for (int i = 0; i < n; i++) starts[lo[i] + hi[i] + 1]++;
    for (int key = 1; key <= top; key++) starts[key] += starts[key - 1];
    for (int i = first; i < n; i++) order[starts[lo[i] + hi[i]]++] = i;
    for (int i = 0; i < first; i++) order[starts[lo[i] + hi[i]]++] = i;

    for (int k = 0; k < n / 2; k++) {
      int i = order[k], j = order[n - 1 - k];
      int middle = (MIN(lo[i], lo[j]) + MAX(hi[i], hi[j]) + 1) >> 1, level = MAX(middle, 2);
      int a = queue[i] >= level, b = queue[j] >= level;
      learn_and_move(i, level, a, b - a);
      learn_and_move(j, level, b, a - b);
    }
  }
  printf("%f\n", (double)cost / (slots - warm_up));
}
