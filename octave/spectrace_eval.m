function [lower, upper, index] = spectrace_eval(operator, z, varargin)
%SPECTRACE_EVAL  Bounds on the norm of the resolvent.
%   [LOWER, UPPER] = SPECTRACE_EVAL(OPERATOR, Z) encloses norm(inv(A - z I)) for each entry z of Z,
%   in arrays of the size of Z. UPPER is Inf where A - z I is not known to be invertible.
%
%   [LOWER, UPPER, INDEX] = SPECTRACE_EVAL(...) also gives the Fredholm index, or NaN for none.
%
%   SPECTRACE_EVAL(OPERATOR, Z, NAME, VALUE, ...) sets options of the command. SPECTRACE_RUN says
%   what OPERATOR may be.
%
%   Example:
%     [lower, upper] = spectrace_eval('t + 0.25/t', [2, 1i])
%
%   See also SPECTRACE_TRACE, SPECTRACE_RUN.

% The shell's line may hold 128 KiB, and a point takes up to 62 bytes of it.
POINTS_IN_A_RUN = 2000;

narginchk(2, Inf);
if ~isnumeric(z)
    error('spectrace:badInput', 'z must be an array of numbers');
end
if any(strcmp(varargin(1:2:end), 'sweep'))
    error('spectrace:badInput', 'for a sweep, call spectrace_run(''eval'', operator, ''at'', z, ...)');
end
lower = zeros(size(z));
upper = zeros(size(z));
index = zeros(size(z));
for first = 1:POINTS_IN_A_RUN:numel(z)
    part = first:min(first + POINTS_IN_A_RUN - 1, numel(z));
    result = spectrace_run('eval', operator, 'at', z(part), varargin{:});
    ends = vertcat(result.points.resolvent_norm);
    lower(part) = ends(:, 1);
    upper(part) = ends(:, 2);
    index(part) = [result.points.index];
end
end
