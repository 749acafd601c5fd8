function [x, y, info] = sdlcpsolve(A, b, varargin)
% SDLCPSOLVE  Solve a conic problem, with SeDuMi's arguments and results.
%
%   [x, y, info] = sdlcpsolve(A, b, c, K, pars) solves
%
%       minimise c'*x   with A*x = b and x in K
%       maximise b'*y   with c - A'*y in the dual of K
%
%   K has the fields f, l, q, r, s, z, xcomplex, ycomplex and scomplex. Without K
%   every x is nonnegative. A may be given as A', and a square one is taken so.
%   Either b or c may be 0, or left out, for a feasibility problem.
%
%   pars.fid      1 prints the iterations (the default), 0 nothing, or a file
%   pars.eps      the tolerance, 1e-8
%   pars.bigeps   the error up to which info.numerr is 1 and not 2, 1e-3
%   pars.maxiter  the most iterations
%   pars.flags    further flags of the command, as in {'--digits', '30'}
%
%   info.pinf     1 if no x is feasible: then b'*y = 1 and -A'*y is in the dual of K
%   info.dinf     1 if no y is feasible: then c'*x = -1, A*x = 0 and x is in K
%   info.numerr   0 for a verified answer, 1 for reduced accuracy, 2 for failure.
%                 With 2, pinf or dinf is only likely, and has no certificate
%   info.status, info.likely and info.hint are those of the command.
%
%   It runs the program in the environment variable SDLCPSOLVE_BINARY, or else
%   sdlcpsolve from the system's PATH.

  narginchk(2, 5);
  began = [now_in_seconds(), cputime];
  [b, c, K, pars] = complete_arguments(A, b, varargin);

  folder = tempname();
  mkdir(folder);
  cleanup = onCleanup(@() remove_folder(folder)); %#ok<NASGU>
  file = @(name) fullfile(folder, name);
  problem = struct('At', A, 'b', b(:), 'c', c(:), 'K', K); %#ok<NASGU>
  save(file('problem.mat'), '-v6', '-struct', 'problem');

  words = [{'solve', file('problem.mat'), '-o', file('answer.mat'), '--solution-format', 'mat', ...
            '--report', file('report.json')}, flags_of(pars)];
  run_binary(words, pars.fid, file('messages.txt'));

  answer = load(file('answer.mat'));
  x = answer.x;
  y = answer.y;
  info = info_of(jsondecode(fileread(file('report.json'))), pars, [now_in_seconds(), cputime] - began);
end

function [b, c, K, pars] = complete_arguments(A, b, rest)
  if isempty(rest) || isstruct(rest{1})
    % One vector is given. It is c if it is as long as x.
    if numel(b) == max(size(A))
      rest = [{b}, rest];
      b = 0;
    else
      rest = [{0}, rest];
    end
  end
  defaults = {0, struct('l', max(size(A))), struct()};
  defaults(1:numel(rest)) = rest;
  [c, K, given] = defaults{1:3};
  if ~isstruct(K) || ~(isstruct(given) || isempty(given))
    error('sdlcpsolve:input', 'sdlcpsolve: K and pars must be structs');
  end
  % YALMIP leaves these in every K, where each would draw a warning.
  K = rmfield(K, intersect(fieldnames(K), {'rank', 'dualrank'}));
  pars = struct('fid', 1, 'eps', 1e-8, 'bigeps', 1e-3, 'maxiter', [], 'flags', {{}});
  for name = fieldnames(pars)'
    if isfield(given, name{1}) && ~isempty(given.(name{1}))
      pars.(name{1}) = given.(name{1});
    end
  end
end

function words = flags_of(pars)
  words = reshape(cellstr(pars.flags), 1, []);
  % The command refuses --tol beside --digits.
  if ~any(strcmp(strtok(words, '='), '--digits'))
    % To SeDuMi an eps of 0 means as far as possible. The answer comes back in doubles, which hold no more than this.
    finest = 1e-13;
    words = [{'--tol', sprintf('%.15g', max(pars.eps, finest))}, words];
  end
  if ~isempty(pars.maxiter) && isfinite(pars.maxiter)
    % SeDuMi looks at its limit after each iteration, so it always takes one.
    words = [words, {'--max-iter', sprintf('%d', max(1, ceil(pars.maxiter)))}];
  end
end

function run_binary(words, fid, messages_file)
  program = getenv('SDLCPSOLVE_BINARY');
  if isempty(program)
    program = 'sdlcpsolve';
  end
  command = [strjoin(cellfun(@quoted, [{program}, words], 'UniformOutput', false), ' '), ' 2>', quoted(messages_file)];
  if fid == 1
    code = system(command);
  else
    [code, printed] = system(command);
    if fid ~= 0
      fprintf(fid, '%s', printed);
    end
  end
  messages = strtrim(fileread(messages_file));
  % The codes of a Unix shell and of Windows for a missing program, and ours that come with a result.
  not_found = [127, 9009];
  with_result = [0, 3, 4, 5];
  if any(code == not_found)
    error('sdlcpsolve:missing', 'sdlcpsolve: cannot run %s; put it on PATH, or name it in SDLCPSOLVE_BINARY', program);
  elseif ~any(code == with_result)
    error('sdlcpsolve:failed', '%s', strtrim(sprintf('%s (exit code %d)', messages, code)));
  elseif ~isempty(messages)
    warning('sdlcpsolve:input', '%s', regexprep(messages, '^warning: ', '', 'lineanchors'));
  end
end

function info = info_of(report, pars, spent)
  info.iter = report.iterations;
  % Callers take pinf = dinf = 0 for a feasible problem, or guess the side from feasratio, so a likely verdict names its side too.
  verdicts = {report.status, char(report.likely)};
  info.pinf = double(any(strcmp(verdicts, 'primal_infeasible')));
  info.dinf = double(any(strcmp(verdicts, 'dual_infeasible')));
  info.err = reshape(report.dimacs, 1, []);
  info.r0 = max(abs([info.err, report.certificate_error]));
  if isempty(info.r0)
    info.r0 = Inf;
  end
  if any(strcmp(report.status, {'optimal', 'primal_infeasible', 'dual_infeasible'}))
    info.numerr = 0;
  elseif isempty(report.likely) && info.r0 <= pars.bigeps
    info.numerr = 1;
  else
    % With 1, YALMIP and CVX would report a likely verdict as a fact.
    info.numerr = 2;
  end
  if info.pinf || info.dinf
    info.feasratio = -1;
  else
    info.feasratio = double(info.numerr < 2);
  end
  info.timing = [0, report.seconds, max(0, spent(1) - report.seconds)];
  info.wallsec = spent(1);
  % The solve is another process, whose time cputime leaves out.
  info.cpusec = spent(2) + report.seconds;
  info.status = report.status;
  info.likely = char(report.likely);
  info.hint = char(report.hint);
end

function text = quoted(word)
  if ispc
    text = ['"', word, '"'];
  else
    text = ['''', strrep(word, '''', '''\'''''), ''''];
  end
end

function seconds = now_in_seconds()
  seconds = now * 24 * 60 * 60;
end

function remove_folder(folder)
  % dir lists . and .. even in an empty folder.
  if numel(dir(folder)) > 2
    delete(fullfile(folder, '*'));
  end
  rmdir(folder);
end
