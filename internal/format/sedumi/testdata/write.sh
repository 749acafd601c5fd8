#!/bin/sh
# Writes these fixtures again, with Octave and SciPy. Each has a problem with every field of K and
# unsymmetric data, and beside it a solution x, y and z, which is planted, and the optimum.
cd "$(dirname "$0")" || exit
octave-cli --quiet --eval "
  rand('state', 1);
  K = struct('f', 2, 'l', 3, 'q', [3 4], 'r', 4, 's', [2 0 3], 'scomplex', 3, 'xcomplex', [16 1 4 6 8 14], 'ycomplex', [2 4]);
  u = [1; 2]; v = [2; -1]; h = [1; 1i; 2]; H = 6 * eye(3) - h * h';
  x = [1-2i; -1; 2; 3i; 0; 3+1i; 2; 2+1i; 0; 0; 0; 0; 1; 3-1i; 1; 2-1i; vec(u * u'); vec(h * h')];
  z = [0; 0; 0; 1; 2; 3; -2; -2-1i; 3; 1; -1; 1; 3; 1; -1; -2+1i; vec(v * v'); vec(H)];
  m = 14; n = numel(x);
  inX = false(n, 1); inX([K.xcomplex, n-8:n]) = true; inY = false(m, 1); inY(K.ycomplex) = true;
  A = randi([-3 3], m, n) + 1i * randi([-3 3], m, n) .* (inY | inX');
  y = randi([-2 2], m, 1) + 1i * inY;
  b = A * x; b(~inY) = real(b(~inY));
  c = A' * y + z; c(~inX) = real(c(~inX));
  optimum = real(c' * x);
  save -v6 octave.mat A b c K x y z optimum"
/usr/bin/python3 - <<'END'
from scipy.io import loadmat, savemat
from scipy.sparse import csc_matrix

old = loadmat("octave.mat", simplify_cells=True)
new = {name: old[name] for name in ("b", "c", "x", "y", "optimum")}
new["At"] = csc_matrix(old["A"].conj().T)
new["K"] = {name: [int(k) for k in sizes] if hasattr(sizes, "shape") else int(sizes) for name, sizes in old["K"].items()}
savemat("scipy.mat", new, do_compression=True, oned_as="column")
END
