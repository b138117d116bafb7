function answer = is_text(value)
% A row of characters, or one of MATLAB's strings.
answer = (ischar(value) && size(value, 1) <= 1) || (isstring(value) && isscalar(value));
end
