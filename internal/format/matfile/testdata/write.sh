#!/bin/sh
# Writes these fixtures again, with Octave and SciPy.
cd "$(dirname "$0")" || exit
octave-cli --quiet --eval "
  dense = [1 0 -3; 4.5 5 0]; thin = sparse(dense); mixed = dense + 2i * (dense == 4.5); thin_mixed = sparse(mixed);
  narrow = int8([-128 127]); wide = uint64([0 2^40]); short = single([0.5 -2]); truth = [true false]; pattern = thin > 4;
  nothing = sparse(3, 2); text = 'café'; record.empty = []; record.inner.list = {7, 'ab'}; several = struct('a', {1, 2});
  save_header_format_string('# Created by Octave'); save text.mat; save -v6 octave6.mat; save -v7 octave7.mat;
  save -v4 version4.mat dense; save -binary binary.mat dense; save -hdf5 hdf5.mat dense"
# The types that only the text format keeps apart, with a twin of version 5. That cannot hold the last few.
octave-cli --quiet --eval "
  global A; A = 1 / 3; yes = true; small = int8(-3); rounded = single(0.1); turn = 1 - 2i; odd = [Inf -Inf NaN];
  rising = 0:0.1:0.3; falling = 5:-2:0; none = 1:0; found = find([1 0 1]); cube = reshape(1:8, 2, 2, 2); thin = zeros(3, 0);
  diagonal = 1i * eye(2, 3); shuffle = eye(3)(:, [2 3 1]); one = struct('a', {1, 2})(2); blank = ''; cells = cell(1, 1, 2);
  decoy = sprintf('\n# name: A\n# type: scalar\n7\n');
  save -v6 types6.mat;
  rows = ['ab'; '# ']; letters = repmat('#', [1 2 2]); closure = (@(A) @(x) A * x)(7); named = @sin;
  save_header_format_string('# Created by Octave'); save types.mat"
/usr/bin/python3 - <<'END'
import numpy as np
from scipy.io import savemat
from scipy.sparse import csc_matrix

dense = np.array([[1, 0, -3], [4.5, 5, 0]])
mixed = dense + 2j * (dense == 4.5)
savemat("scipy.mat", do_compression=True, mdict={
    "dense": dense, "thin": csc_matrix(dense), "mixed": mixed, "thin_mixed": csc_matrix(mixed),
    "narrow": np.int8([-128, 127]), "wide": np.uint64([0, 2**40]), "short": np.float32([0.5, -2]), "truth": [True, False],
    "pattern": csc_matrix(dense > 4), "nothing": csc_matrix((3, 2)), "text": "café", "several": np.array([(1,), (2,)], dtype=[("a", object)]),
    "record": {"empty": [], "inner": {"list": np.array([7, "ab"], dtype=object)}},
})
END
