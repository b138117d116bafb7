function path = operator_file(operator, folder)
% The path of a file that holds the operator. Unless it is one already, it is written in `folder`.
if is_text(operator)
    operator = char(operator);
    % A formula never ends as a file's name does, so a mistyped name is reported as missing.
    if isfile(operator) || ~isempty(regexp(operator, '[A-Za-z_]\w*\.[A-Za-z]\w*$', 'once'))
        path = absolute(operator);
        return;
    end
    operator = struct('name', operator, 'symbol', operator);
elseif isnumeric(operator) || islogical(operator)
    operator = struct('name', sprintf('A %d x %d matrix', size(operator, 1), size(operator, 2)), ...
                      'matrix', operator);
elseif ~isstruct(operator) || ~isscalar(operator)
    error('spectrace:badInput', 'an operator is a matrix, a formula, a file''s name or a struct');
end
if ~isfield(operator, 'name')
    operator.name = '';
end
keys = fieldnames(operator)';
lines = cellfun(@(key) sprintf('%s: %s\n', strrep(key, '_', '-'), yaml(operator.(key), key, folder)), ...
                keys, 'UniformOutput', false);
path = fullfile(folder, 'operator.yaml');
write_file(path, [lines{:}]);
end

function path = absolute(path)
if strncmp(path, '~/', 2)
    path = fullfile(getenv('HOME'), path(3:end));
elseif ~strncmp(path, '/', 1)
    path = fullfile(pwd(), path);
end
end

function text = yaml(value, key, folder)
% A value in YAML's flow style. Every scalar is quoted, so text stays text.
within = @(item) yaml(item, key, folder);
numeric = isnumeric(value) || islogical(value);
if strcmp(key, 'matrix') && numeric
    text = jsonencode(matrix_file(value, folder));
elseif strcmp(key, 'matrix') && is_text(value) && isfile(value)
    text = jsonencode(absolute(char(value)));
elseif is_text(value)
    text = jsonencode(char(value));
elseif strcmp(key, 'diagonals')
    if ~iscell(value) || size(value, 2) ~= 2
        error('spectrace:badInput', 'diagonals: expected a row {k, value} for each, as in {1, 2; -1, 3}');
    end
    text = yaml_map(value(:, 1), value(:, 2), folder);
elseif isstruct(value) && isscalar(value)
    text = yaml_map(fieldnames(value), struct2cell(value), folder);
elseif numeric && isscalar(value)
    text = jsonencode(number_text(value));
elseif ~numeric && ~iscell(value) && ~isstruct(value)
    error('spectrace:badInput', '%s: expected a formula''s text or numbers, not a %s', key, class(value));
elseif ~isvector(value) && ~isempty(value)
    text = yaml_list(arrayfun(@(row) within(value(row, :)), 1:size(value, 1), 'UniformOutput', false));
elseif iscell(value)
    text = yaml_list(cellfun(within, value, 'UniformOutput', false));
else
    text = yaml_list(arrayfun(within, value, 'UniformOutput', false));
end
end

function text = yaml_list(items)
text = ['[', strjoin(items(:)', ', '), ']'];
end

function text = yaml_map(keys, values, folder)
pairs = cellfun(@(key, value) [yaml(key, '', folder), ': ', yaml(value, key, folder)], keys, values, ...
                'UniformOutput', false);
text = ['{', strjoin(pairs(:)', ', '), '}'];
end

function name = matrix_file(matrix, folder)
% Writes it in the Matrix Market format, and returns the file's name within the folder.
if ~ismatrix(matrix)
    error('spectrace:badInput', 'a matrix has two dimensions, not %d', ndims(matrix));
end
[rows, columns, values] = find(matrix);
values = double(values(:));
text = sprintf('%%%%MatrixMarket matrix coordinate complex general\n%d %d %d\n', ...
               size(matrix, 1), size(matrix, 2), numel(values));
if ~isempty(values)
    text = [text, sprintf('%d %d %.17g %.17g\n', [rows(:), columns(:), real(values), imag(values)]')];
end
name = sprintf('matrix-%d.mtx', numel(dir(fullfile(folder, 'matrix-*.mtx'))) + 1);
write_file(fullfile(folder, name), text);
end

function write_file(path, text)
[file, message] = fopen(path, 'w');
if file < 0
    error('spectrace:failed', 'cannot write %s: %s', path, message);
end
bytes = unicode2native(text, 'UTF-8');
written = fwrite(file, bytes);
if fclose(file) ~= 0 || written ~= numel(bytes)
    error('spectrace:failed', 'cannot write %s; is the disk full?', path);
end
end
