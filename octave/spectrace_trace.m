function result = spectrace_trace(operator, varargin)
%SPECTRACE_TRACE  Inner and outer bounds on pseudospectra.
%   RESULT = SPECTRACE_TRACE(OPERATOR, EPS) traces the pseudospectrum for each entry of EPS. Without
%   EPS it chooses the levels. RESULT.levels(k).inner lies in the pseudospectrum, which lies in
%   RESULT.levels(k).outer. Each has an area, and curves(j).points, a complex column.
%
%   SPECTRACE_TRACE(OPERATOR, EPS, NAME, VALUE, ...) sets options of the command, such as
%   'region', [-1 1 -1 1]. SPECTRACE_RUN says what OPERATOR may be.
%
%   Example:
%     spectrace_plot(spectrace_trace(gallery('grcar', 50), [1e-1 1e-3]))
%
%   See also SPECTRACE_PLOT, SPECTRACE_EVAL, SPECTRACE_RUN.

narginchk(1, Inf);
if ~isempty(varargin) && isnumeric(varargin{1})
    varargin = [{'eps'}, varargin];
end
result = spectrace_run('trace', operator, varargin{:});
end
