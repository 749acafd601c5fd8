function test_sdlcpsolve()
% TEST_SDLCPSOLVE  Check sdlcpsolve against answers that are known. It fails by an error.
  quiet.fid = 0;
  for test = {@linear, @every_cone, @hermitian, @yalmip_fields, @square, @feasibility, @certificates, @likely, ...
              @parameters, @digits, @saved, @refusals}
    test{1}(quiet);
    fprintf('passed: %s\n', func2str(test{1}));
  end
end

function near(got, want, tolerance)
  if ~isequal(size(got), size(want)) || ~(norm(got - want, inf) <= tolerance)
    error('got %s, want %s', mat2str(got), mat2str(want));
  end
end

function linear(quiet)
  A = [10 -7 -1 0; 1 0.5 0 1];
  for given = {A, A', sparse(A)}
    [x, y, info] = sdlcpsolve(given{1}, [5 3], [1; -1; 0; 0], struct('l', 4), quiet);
    near(x, [47/24; 25/12; 0; 0], 1e-6);
    near(y, [1/8; -1/4], 1e-6);
    near([info.pinf, info.dinf, info.numerr, info.feasratio, numel(info.err)], [0 0 0 1 6], 0);
  end
  near(sdlcpsolve(A, [5; 3], [1; -1; 0; 0]), x, 1e-6);
end

function every_cone(quiet)
  K = struct('f', 1, 'l', 1, 'q', 3, 'r', 3, 's', 2);
  A = sparse(1:7, [1 2 4 5 7 8 11], 1, 7, 12);
  c = [1 1 1 0 0 1 0 0 1 0 0 1]';
  b = [-1 2 3 4 1 2 1]';
  [x, y] = sdlcpsolve(A, b, c, K, quiet);
  near(x, [-1 2 5 3 4 2 1 2 1 1 1 1]', 1e-4);
  near(b' * y, 10, 1e-6);
end

function hermitian(quiet)
  C = [2, 1i, 0; -1i, 1, 1 - 1i; 0, 1 + 1i, -1];
  I = eye(3);
  [x, y] = sdlcpsolve(I(:), 1, C(:), struct('s', 3, 'scomplex', 1), quiet);
  [vectors, values] = eig(C);
  near(y, values(1), 1e-6);
  near(reshape(x, 3, 3), vectors(:, 1) * vectors(:, 1)', 1e-4);
  near(sdlcpsolve([1; I(:)], 1, [0; C(:)], struct('l', 1, 'z', 3), quiet), [0; x], 1e-4);
end

function yalmip_fields(quiet)
  lastwarn('');
  near(sdlcpsolve(2, 1, 1, struct('s', 1, 'rank', 1, 'dualrank', 1), quiet), 0.5, 1e-6);
  assert(isempty(lastwarn()), 'there is a warning');
end

function square(quiet)
  near(sdlcpsolve([1 0; 2 1], [5; 2], 0, struct('f', 2), quiet), [1; 2], 1e-6);
end

function feasibility(quiet)
  A = [1 1 0; 0 1 1];
  x = sdlcpsolve(A, [1; 2], struct('l', 3), quiet);
  near([A * x; min([x; 0])], [1; 2; 0], 1e-7);
  [~, y] = sdlcpsolve(A, [-1; -3; -1], struct('l', 3), quiet);
  near(min([[-1; -3; -1] - A' * y; 0]), 0, 1e-7);
end

function certificates(quiet)
  [~, y, info] = sdlcpsolve([1 1], -1, 0, struct('l', 2), quiet);
  near([y, info.pinf, info.dinf, info.numerr, info.feasratio], [-1 1 0 0 -1], 1e-9);
  [x, ~, info] = sdlcpsolve([1 -1], 0, [-1; 0], struct('l', 2), quiet);
  near([x', info.pinf, info.dinf, info.numerr], [1 1 0 1 0], 1e-9);
end

function likely(quiet)
  % Minimise y(2) with [y(1) y(2); y(2) 0] semidefinite. No x is feasible, but no ray shows it.
  [~, ~, info] = sdlcpsolve([-1 0 0 0; 0 -1 -1 0], [0; -1], 0, struct('s', 2), quiet);
  assert(strcmp(info.likely, 'primal_infeasible'), info.status);
  near([info.pinf, info.dinf, info.numerr, info.feasratio, isscalar(info.r0)], [1 0 2 -1 1], 0);
  % Minimise x(2) + x(3) with x(1) = 1, which is unbounded along no ray.
  [~, ~, info] = sdlcpsolve([1 0 0 0], 1, [0 1 1 0], struct('s', 2), quiet);
  assert(strcmp(info.likely, 'dual_infeasible'), info.status);
  near([info.pinf, info.dinf, info.numerr, info.feasratio], [0 1 2 -1], 0);
end

function parameters(~)
  problem = {[1 0 0 1], 1, [2 1 1 0], struct('s', 2)};
  log = [tempname(), ' it''s'];
  fid = fopen(log, 'w');
  [~, y] = sdlcpsolve(problem{:}, struct('fid', fid, 'eps', 0, 'alg', 2, 'flags', {{'--order', '3', '--checkpoint', [log, '2']}}));
  fclose(fid);
  near(y, 1 - sqrt(2), 1e-12);
  assert(~isempty(strfind(fileread(log), 'aho')));
  delete([log, '*']);
  [~, ~, info] = sdlcpsolve(problem{:}, struct('fid', 0, 'maxiter', 1, 'bigeps', 1e-7));
  near([info.iter, info.numerr], [1 2], 0);
  [~, ~, info] = sdlcpsolve(problem{:}, struct('fid', 0, 'maxiter', 1, 'bigeps', 1e9));
  near(info.numerr, 1, 0);
  [~, ~, info] = sdlcpsolve(problem{:}, struct('fid', 0, 'maxiter', 0));
  near([info.iter, info.pinf, info.dinf, info.numerr, info.feasratio], [1 0 0 2 0], 0);
end

function digits(quiet)
  for flags = {{'--digits', '30'}, {'--digits=30'}, {'--tol', '1e-30'}}
    quiet.flags = flags{1};
    [~, y, info] = sdlcpsolve([1 0 0 1], 1, [2 1 1 0], struct('s', 2), quiet);
    near(y, 1 - sqrt(2), 2 * eps);
    near([info.numerr, info.r0, numel(info.err)], [0 0 6], 1e-30);
  end
end

function saved(~)
  % A plain save, which in Octave writes text.
  problem = struct('A', sparse([1 0 0 1]), 'b', 1, 'c', [2 1 1 0], 'K', struct('s', 2, 'q', []), 'note', 'two by two'); %#ok<NASGU>
  file = [tempname(), '.mat'];
  save(file, 'problem');
  program = getenv('SDLCPSOLVE_BINARY');
  if isempty(program)
    program = 'sdlcpsolve';
  end
  [code, printed] = system(sprintf('"%s" solve "%s" --quiet --format json', program, file));
  delete(file);
  assert(code == 0, 'the saved problem is not solved');
  report = jsondecode(printed);
  near(report.primal_objective, 1 - sqrt(2), 1e-6);
end

function refusals(quiet)
  fails('K describes 3 variables', @() sdlcpsolve([1 1], 1, [1 1], struct('l', 3), quiet));
  fails('NaN', @() sdlcpsolve([1 NaN], 1, [1 1], struct('l', 2), quiet));
  program = getenv('SDLCPSOLVE_BINARY');
  restore = onCleanup(@() setenv('SDLCPSOLVE_BINARY', program)); %#ok<NASGU>
  setenv('SDLCPSOLVE_BINARY', 'no-such-program');
  fails('cannot run no-such-program', @() sdlcpsolve([1 1], 1, [1 1], struct('l', 2), quiet));
end

function fails(cause, call)
  message = 'no error';
  try
    call();
  catch failure
    message = failure.message;
  end
  assert(~isempty(strfind(message, cause)), message);
end
