int quotient(int a, int c) { return c / (20 * a); }
