/* Nothing but independent multiply-adds on eight doubles: the most arithmetic that one core can do. */
typedef double pack __attribute__((vector_size(64)));
enum { CHAINS = 10 };

double multiply_add(int count) {
    pack sums[CHAINS];
    double total = 0;
    for (int chain = 0; chain < CHAINS; chain++) sums[chain] = (pack){0} + (double)(count + chain);
    for (int done = 0; done < count; done += CHAINS)
        for (int chain = 0; chain < CHAINS; chain++) sums[chain] = sums[chain] * 0.999 + 0.5;
    for (int chain = 0; chain < CHAINS; chain++)
        for (int lane = 0; lane < 8; lane++) total += sums[chain][lane];
    return total;
}
