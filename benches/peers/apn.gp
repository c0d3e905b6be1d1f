\\ The APN classes of GF(2^n) for odd n, with kinv's early stop: one pair from each orbit, until two values collide.
\\ For a prime n that is the whole test.
apn(n) = {
  my(M = 2^n - 1, P = 2^n + 1, logs = vectorsmall(M), zech = vectorsmall(M), x = 1);
  while(!polisirreducible(Pol(binary(P)) * Mod(1, 2)) || fforder(ffgen(Pol(binary(P)) * Mod(1, 2))) < M, P += 2);
  for(i = 0, M - 1, logs[x] = i; x *= 2; if(x > M, x = bitxor(x, P)));
  for(x = 2, M, zech[logs[x]] = logs[bitxor(x, 1)]);
  my(least = vectorsmall(M), leaders = List(), pairs, seen = vectorsmall(M), found = List());
  for(i = 1, M - 1, if(!least[i], listput(leaders, i); x = i; until(x == i, least[x] = i; x = 2 * x % M)));
  pairs = [i | i <- Vec(leaders), i <= least[zech[i]]];
  foreach(leaders, l,
    if(gcd(l, M) > 1, next);
    my(partner = least[lift(1 / Mod(l, M))], ok = 1);
    if(partner < l, next);
    for(j = 1, #pairs,
      my(i = pairs[j], b = (l * i + zech[l * (zech[i] - i) % M]) % M);
      if(!b || seen[least[b]] == l, ok = 0; break);
      seen[least[b]] = l);
    if(ok, listput(found, l); listput(found, partner)));
  foreach(Set(Vec(found)), l, print(l));
}
