#include "codegen/base/number.h"

int64_t gcd(int64_t a, int64_t b) { return b ? gcd(b, a % b) : a; }

int64_t smallest_factor(int64_t n) {
    for (int64_t p = 2; p * p <= n; p++)
        if (n % p == 0) return p;
    return n;
}

int64_t largest_factor(int64_t n) {
    const int64_t p = smallest_factor(n);
    return p == n ? n : largest_factor(n / p);
}

bool is_prime(int64_t n) { return n > 1 && smallest_factor(n) == n; }

int64_t power_modulo(int64_t base, int64_t exponent, int64_t n) {
    int64_t result = 1 % n;
    for (base %= n; exponent; exponent /= 2, base = base * base % n)
        if (exponent % 2) result = result * base % n;
    return result;
}

int64_t inverse_modulo(int64_t a, int64_t n) {
    a %= n;
    if (a <= 1) return a;
    return n - inverse_modulo(n, a) * n / a;
}

static bool generates(int64_t g, int64_t prime) {
    for (int64_t rest = prime - 1; rest > 1; rest /= smallest_factor(rest))
        if (power_modulo(g, (prime - 1) / smallest_factor(rest), prime) == 1) return false;
    return true;
}

int64_t primitive_root(int64_t prime) {
    int64_t g = 1;
    while (!generates(g, prime)) g++;
    return g;
}
