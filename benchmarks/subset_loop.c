/* The baseline: the subset transfer at beta = 0 as one plain loop in 128-bit integers.
 *
 * Reads n, then for each vertex the bit mask of the heads of its edges, all below it.
 * Prints the seconds, then 2^edges Phi(q) for q = 1, ..., n, each as its high and low word. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(void) {
    int n;
    unsigned heads[32];
    __int128 values[32];
    if (scanf("%d", &n) != 1) return 1;
    for (int v = 0; v < n; v++)
        if (scanf("%u", &heads[v]) != 1) return 1;

    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    size_t size = (size_t)1 << n;
    __int128 *a = calloc(size, sizeof *a);
    if (!a) return 1;
    a[0] = 1;
    for (int q = 0; q < n; q++) {
        for (int v = n - 1; v >= 0; v--) {
            size_t bit = (size_t)1 << v;
            for (size_t base = 0; base < size; base += 2 * bit)
                for (size_t s = base; s < base + bit; s++)
                    a[s | bit] += __builtin_parity(heads[v] & ~s) ? -a[s] : a[s];
        }
        values[q] = a[size - 1];
    }
    clock_gettime(CLOCK_MONOTONIC, &end);

    printf("%f\n", end.tv_sec - start.tv_sec + 1e-9 * (end.tv_nsec - start.tv_nsec));
    for (int q = 0; q < n; q++)
        printf("%lld %llu\n", (long long)(values[q] >> 64), (unsigned long long)values[q]);
    return 0;
}
