/* The paper's scheme as one would first write it in C: the baseline for the kernel benchmark. */
#include <math.h>

enum { MAX_BLOCKS = 1000 };
static const double REST = 50, LIMIT = 20, STATIC = 71.4, KINETIC = 0.45 * 71.4, DT = 0.01;

static double tension(double stretch) {
    double size = fabs(stretch), rate = stretch < 0 ? 0.2 : 0.01;
    if (size <= LIMIT) return stretch;
    return copysign(LIMIT + (exp(rate * (size - LIMIT)) - 1) / rate, stretch);
}

/* Run from rest with one belt speed a day, and write each day's closing index. */
void run(int blocks, int days, int steps_per_day, const double *speeds, double *index) {
    double x[MAX_BLOCKS + 1] = {0}, pull[MAX_BLOCKS + 1] = {0};
    double move[MAX_BLOCKS], v[MAX_BLOCKS], last_a[MAX_BLOCKS];
    int slip[MAX_BLOCKS] = {0};
    for (int i = 1; i <= blocks; i++) x[i] = i * REST;

    for (int day = 0; day < days; day++) {
        double u = speeds[day], sum = 0;
        for (int i = 0; i < blocks; i++)
            if (slip[i]) slip[i] = v[i] > u ? 1 : -1;
        for (int step = 0; step < steps_per_day; step++) {
            for (int i = 0; i < blocks; i++) pull[i] = tension(x[i + 1] - x[i] - REST);
            for (int i = 0; i < blocks; i++) {
                double force = pull[i + 1] - pull[i];
                if (!slip[i]) {
                    move[i] = u * DT;
                    if (fabs(force) > STATIC) {
                        slip[i] = force > 0 ? 1 : -1;
                        last_a[i] = force - slip[i] * KINETIC;
                    }
                }
                if (slip[i]) {
                    double a = force - slip[i] * KINETIC;
                    v[i] = move[i] / DT + DT * (11 * a - 2 * last_a[i]) / 6;
                    move[i] += a * DT * DT;
                    last_a[i] = a;
                    if ((v[i] - u) * slip[i] <= 0) slip[i] = 0;
                }
                x[i + 1] += move[i];
            }
        }
        for (int i = 1; i <= blocks; i++) sum += x[i];
        index[day] = sum / blocks;
    }
}
