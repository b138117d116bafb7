function result = spectrace_run(job, operator, varargin)
%SPECTRACE_RUN  Run any spectrace command, and return its result.
%   RESULT = SPECTRACE_RUN(JOB, OPERATOR, NAME, VALUE, ...) runs the command JOB, such as 'trace',
%   'spectrum' or 'mode', with the options NAME set to VALUE. OPERATOR is
%
%     a matrix, full or sparse;
%     a symbol's formula, such as 't + 0.25/t';
%     the name of an operator file or a matrix file; or
%     a struct with the keys of an operator file, such as struct('symbol', 't', 'size', 100).
%
%   RESULT has the fields of result.json, with complex columns for lists of points. The option
%   'output' names a folder in which to keep the result's files and gnuplot's figure.
%
%   Example:
%     s = spectrace_run('spectrum', struct('symbol', 't + 0.25/t', 'domain', 'half-line'));
%     s.regions(1).index
%
%   See also SPECTRACE_TRACE, SPECTRACE_EVAL, SPECTRACE_PLOT.

narginchk(2, Inf);
job = char(job);
if isempty(regexp(job, '^[a-z]+$', 'once')) || strcmp(job, 'plot')
    error('spectrace:badInput', 'the job must be a command such as ''trace''; draw with spectrace_plot');
end
[options, names] = option_words(varargin);

folder = tempname();
[made, message] = mkdir(folder);
if ~made
    error('spectrace:failed', 'cannot make the folder %s: %s', folder, message);
end
cleanup = onCleanup(@() remove_folder(folder));

% A command that draws always writes a folder, which is scratch unless the caller names one.
draws = ~any(strcmp(job, {'eval', 'info'})) || any(strcmp(names, 'sweep'));
if draws && ~any(strcmp(names, 'output'))
    options = [options, {'--output', fullfile(folder, 'out'), '--format', 'none'}];
end
words = [{find_command(), job, operator_file(operator, folder), '--json'}, options];
printed = fullfile(folder, 'printed');
errors = fullfile(folder, 'errors');
status = system([shell_words(words), ' >', shell_words({printed}), ' 2>', shell_words({errors})]);
if status ~= 0
    raise(status, strrep(strtrim(fileread(errors)), [folder, filesep], ''));
end
result = from_json(jsondecode(fileread(printed)), 'result');
for k = 1:numel(result.notes)
    warning('spectrace:note', '%s', result.notes{k});
end
end

function command = find_command()
% The variable SPECTRACE_COMMAND; or the one built or installed with these functions; or the PATH's.
command = getenv('SPECTRACE_COMMAND');
if isempty(command)
    here = fileparts(mfilename('fullpath'));
    near = {fullfile(here, '..', 'build', 'spectrace'), fullfile(here, '..', '..', '..', 'bin', 'spectrace')};
    found = [near(cellfun(@isfile, near)), {'spectrace'}];
    command = found{1};
end
end

function line = shell_words(words)
% Inside single quotes the shell reads nothing but the closing quote.
line = strjoin(strcat('''', strrep(words, '''', '''\'''''), ''''), ' ');
end

function raise(status, message)
BAD_INPUT = 2;
NOT_FOUND = 127;
if status == BAD_INPUT
    error('spectrace:badInput', '%s', message);
elseif status == NOT_FOUND
    error('spectrace:failed', ['cannot start spectrace (%s); install it, or name it with ', ...
                               'setenv(''SPECTRACE_COMMAND'', path)'], message);
end
error('spectrace:failed', 'spectrace stopped with status %d. %s', status, message);
end

function remove_folder(folder)
if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
end
[~] = rmdir(folder, 's');
end
