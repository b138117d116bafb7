function test_functions()
% Tests the functions in octave/ against closed forms and dense SVD. Any failure is an error.
source = fileparts(fileparts(fileparts(mfilename('fullpath'))));
addpath(fullfile(source, 'octave'));
% Without this, a function that used syntax which MATLAB lacks would pass.
files = [glob(fullfile(source, 'octave', '*.m')); glob(fullfile(source, 'octave', 'private', '*.m'))];
cellfun(@check_syntax, files);

warning('off', 'spectrace:note');
scratch = [tempname(), ' it''s $HOME'];
mkdir(scratch);
setenv('TMPDIR', scratch);
test_symbol();
test_matrices();
test_keys(source);
test_other_jobs();
test_bad_input();
test_plot();
assert(rmdir(scratch), 'a temporary file was left');
disp('Octave: all tests passed');
end

function check_syntax(file)
state = warning('error', 'Octave:language-extension');
__parse_file__(file);
warning(state);
code = regexprep(fileread(file), '%[^\n]*', '');
only_octave = '"|#|\<(end(if|for|while|function|switch)|unwind_protect|printf|puts)\>';
assert(isempty(regexp(code, only_octave, 'once')), file);
end

function test_symbol()
% The shift's pseudospectrum is the ring of points within eps of the unit circle.
result = spectrace_trace('t', [0.25, 0.1], 'tol', 0.002);
assert([result.levels.eps], [0.25, 0.1]);
level = result.levels(1);
assert(level.inner.area < pi && pi < level.outer.area + 0.01 && level.outer.area < 3.2);
assert([level.outer.curves.hole], [false, true]);
assert(abs(level.outer.curves(2).points), 0.75 + 0 * abs(level.outer.curves(2).points), 0.005);
assert(level.abscissa, [1.25, 1.25], 0.005);

z = [0, 3; 0.5i, -2];
[lower, upper, index] = spectrace_eval(struct('symbol', 't', 'domain', 'half-line'), z);
assert(upper, [Inf, 0.5; Inf, 1], 1e-6);
assert(all(lower(:) <= upper(:)) && lower(1, 2) > 0.4999);
assert(index, [-1, 0; -1, 0]);

z = linspace(2, 3, 2001) * exp(-2i) / 7e-3;
assert(spectrace_eval('t', z), 1 ./ (abs(z) - 1), 1e-8);
end

function test_matrices()
A = [1, 2i, 0; 0, -1, 3; 0.1, 0, 1i];
z = 0.3 + 0.7i;
for matrix = {A, sparse(A), single(real(A)), int8([1 2; 3 4]), logical(eye(2)), zeros(2), 5, [A; 1 1 1]}
    dense = full(double(matrix{1}));
    exact = 1 / min(svd(dense - z * eye(size(dense))));
    [lower, upper] = spectrace_eval(matrix{1}, z);
    assert([lower, upper], [exact, exact], -1e-7);
end
result = spectrace_trace(diag([2i, 5]), 0.1);
assert(sort(result.eigenvalues), [2i; 5], 1e-12);
assert(result.levels.outer.area, 2 * pi * 0.01, -0.1);
end

function test_keys(source)
z = 0.3 + 0.1i;
op = struct('parameters', struct('g', 1), 'size', 6, ...
            'impurity', struct('matrix', {[1 2; 3 4i], 7}, 'at', {1, 5}));
op.diagonals = {1, 'g'; 0, [1, -1i]};
A = diag(repmat([1, -1i], 1, 3)) + diag(0.5 * ones(1, 5), -1) + blkdiag(0, [1 2; 3 4i], 0, 0, 7);
assert(spectrace_eval(op, z, 'set', struct('g', 0.5)), 1 / min(svd(A - z * eye(6))), -1e-7);

ssh = struct('parameters', struct('t1', 0.2, 'gamma', 4/3), 'domain', 'half-line');
ssh.symbol = {0, 't1 + gamma/2 + exp(-i*k)'; 't1 - gamma/2 + exp(i*k)', 0};
assert(spectrace_eval(ssh, z), spectrace_eval(fullfile(source, 'examples', 'ssh.yaml'), z), -1e-9);

name = 'It''s "$(date)": 100% \n';
assert(spectrace_run('info', struct('name', name, 'symbol', 't'), 'eps', 0.1).name, name);
end

function test_other_jobs()
ellipse = struct('symbol', 't + g/t', 'domain', 'half-line', 'parameters', struct('g', 0.25));
assert(spectrace_run('spectrum', ellipse).regions.index, -1);
found = spectrace_run('mode', [1 0; 0 3], 'at', 2.5).points.mode;
assert(found.vector, complex([0; 1]), 1e-6);
samples = spectrace_run('grid', 0, 'size', [3, 2], 'region', [1, 3, 0, 4]).grid;
assert(samples.F_l, abs([1, 2, 3] + [0; 4i]), -1e-3);
entries = spectrace_run('eval', ellipse, 'at', 3, 'sweep', struct('g', [0, 1])).sweep.entries;
assert(entries(2).result.points.resolvent_norm, [1, 1], 1e-6);
end

function refused(identifier, words, call)
try
    call();
catch failure
    assert(failure.identifier, identifier);
    assert(~isempty(strfind(failure.message, words)), failure.message);
    return;
end
error('not refused: %s', func2str(call));
end

function test_bad_input()
bad = @(words, call) refused('spectrace:badInput', words, call);
bad('did you mean ''sin''', @() spectrace_trace('sine(theta)', 0.1));
bad('positive', @() spectrace_trace('t', -1));
bad('cannot read', @() spectrace_trace('missing.yaml', 0.1));
bad('did you mean ''--step''', @() spectrace_trace('t', 0.1, 'stpe', 1));
bad('; false', @() spectrace_trace('t', 0.1, 'N', '1''; false'));
bad('pairs', @() spectrace_trace('t', 0.1, 'N'));
bad('finite', @() spectrace_eval([1 NaN; 0 1], 0));
bad('two dimensions', @() spectrace_eval(ones(2, 2, 2), 0));
bad('an operator is', @() spectrace_eval(@sin, 0));
bad('expected a result', @() spectrace_plot(eye(2)));

state = warning('error', 'spectrace:note');
refused('spectrace:note', 'theta', @() spectrace_eval('2*cos(t)', 5));
warning(state);

command = getenv('SPECTRACE_COMMAND');
setenv('SPECTRACE_COMMAND', fullfile(tempdir(), 'missing'));
refused('spectrace:failed', 'cannot start', @() spectrace_eval('t', 0));
setenv('SPECTRACE_COMMAND', command);
end

function test_plot()
warning('off', 'Octave:gnuplot-graphics');
graphics_toolkit('gnuplot');
window = figure('Visible', 'off');
ax = spectrace_plot(spectrace_trace('t', 0.25, 'tol', 0.002));
patches = findobj(ax, 'Type', 'patch');
assert(numel(patches), 2);
inside = inpolygon([0.1, 0.1, 1.3], [0.2, -1, 1.3], get(patches(1), 'XData'), get(patches(1), 'YData'));
assert(inside, [false, true, false]);
assert(xlim(ax), [-1.375, 1.375], 0.01);

spectrace_plot(spectrace_run('spectrum', [1 1; 0 2i]), ax);
assert(isempty(findobj(ax, 'Type', 'patch')));
assert(sort(get(findobj(ax, 'Type', 'line', 'Marker', '.'), 'YData')(:)), [0; 2], 1e-12);
close(window);
end
