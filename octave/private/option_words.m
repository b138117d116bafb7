function [words, names] = option_words(pairs)
% Pairs of a name and a value, as the words of a command line. [] leaves an option out.
if mod(numel(pairs), 2) ~= 0 || ~all(cellfun(@is_text, pairs(1:2:end)))
    error('spectrace:badInput', 'options come in pairs of a name and a value, as in ''N'', 200');
end
words = {};
names = {};
for k = 1:2:numel(pairs)
    name = strrep(char(pairs{k}), '_', '-');
    value = pairs{k + 1};
    if isnumeric(value) && isempty(value)
        continue;
    end
    names{end + 1} = name; %#ok<AGROW>
    if islogical(value) && isscalar(value)
        prefixes = {'--no-', '--'};
        words{end + 1} = [prefixes{value + 1}, name]; %#ok<AGROW>
    else
        flag = [repmat('-', 1, min(numel(name), 2)), name];
        texts = value_texts(name, value);
        pairs_of_words = [repmat({flag}, 1, numel(texts)); texts];
        words = [words, pairs_of_words(:)']; %#ok<AGROW>
    end
end
end

function texts = value_texts(name, value)
% What follows the option, each time that it is given.
if isstruct(value) && isscalar(value)
    texts = cellfun(@(key) [key, '=', strjoin(items(name, value.(key)), ',')], fieldnames(value)', ...
                    'UniformOutput', false);
elseif any(strcmp(name, {'at', 'mark', 'set'}))
    texts = items(name, value);
else
    texts = {strjoin(items(name, value), ',')};
end
end

function texts = items(name, value)
if is_text(value)
    texts = {char(value)};
elseif iscellstr(value) %#ok<ISCLSTR>
    texts = value(:)';
elseif isnumeric(value)
    texts = arrayfun(@number_text, full(value(:).'), 'UniformOutput', false);
else
    error('spectrace:badInput', '%s: expected text or numbers, not a %s', name, class(value));
end
end
