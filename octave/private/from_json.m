function value = from_json(value, name)
% What jsondecode made of the field `name` of result.json, with complex numbers for points, and
% with the meaning of each null: Inf for a bound, and NaN for an index.
if isstruct(value)
    for field = fieldnames(value)'
        converted = cellfun(@(item) from_json(item, field{1}), {value.(field{1})}, ...
                            'UniformOutput', false);
        [value.(field{1})] = converted{:};
    end
    if strcmp(name, 'grid')
        value.F_l = reshape(value.F_l, value.nx, value.ny).';
        value.F_u = reshape(value.F_u, value.nx, value.ny).';
    end
    return;
end
switch name
    case {'z', 'point'}
        value = complex(value(1), value(2));
    case {'points', 'dots', 'undecided', 'triangles', 'eigenvalues', 'section', 'vector'}
        if ~isscalar(value) % the count of triangles has the same name as their list
            value = reshape(value, [], 2);
            value = complex(value(:, 1), value(:, 2));
        end
    case {'resolvent_norm', 'abscissa', 'radius', 'region'}
        value = nulls_as_infinity(value).';
    case {'eigenvalue_errors', 'section_errors'}
        value = nulls_as_infinity(value);
    case 'index'
        if isempty(value)
            value = NaN;
        end
    case 'notes'
        if isempty(value)
            value = {};
        end
end
end

function values = nulls_as_infinity(values)
if iscell(values)
    values(cellfun(@isempty, values)) = {NaN};
    values = cell2mat(values);
end
values(isnan(values)) = Inf;
end
