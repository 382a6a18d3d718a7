\\ Prints the version, then each job's name, its time in seconds, and a digest of its result.
timed(name, job) = my(start = getwalltime(), x = job()); \
  printf("%s\t%f\t%d\n", name, (getwalltime() - start) / 1000., x % (2^61 - 1));
print("PARI/GP ", strjoin(version()[1..3], "."));
setrand(1); a = random(2^2^23); b = random(2^2^22); c = random(2^2^22);
timed("pi to 3,000,000 digits", () -> localprec(3 * 10^6); floor(Pi << 9000000));
timed("2,000,000!", () -> (2 * 10^6)!);
timed("division, 2^23 by 2^22 bits", () -> sum(k = 1, 10, a \ (b + k)));
timed("square root, 2^23 bits", () -> sum(k = 1, 10, sqrtint(a + k)));
timed("gcd, 2^22 bits", () -> gcd(b, c));
timed("Bernoulli number 40,000", () -> numerator(bernfrac(40000)));
