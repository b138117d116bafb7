function ax = spectrace_plot(result, ax)
%SPECTRACE_PLOT  Draw pseudospectra or a spectrum.
%   SPECTRACE_PLOT(RESULT) draws a result of trace or spectrum, or of grid with levels, on the
%   current axes. Each inner set is filled, and the band up to its outer set is paler: the true
%   boundary lies in that band. Undecided triangles are outlined in purple.
%
%   AX = SPECTRACE_PLOT(RESULT, AX) draws on AX. With HOLD ON it adds to what is there.
%
%   See also SPECTRACE_TRACE, SPECTRACE_RUN.

narginchk(1, 2);
if ~isstruct(result) || ~isscalar(result) || ~isfield(result, 'job') || ...
        (isempty(result.levels) && ~strcmp(result.job, 'spectrum')) || strcmp(result.job, 'info')
    error('spectrace:badInput', ...
          'expected a result of trace or spectrum, or of grid with eps, as from spectrace_trace');
end
if nargin < 2
    ax = gca();
end
ax = newplot(ax);

keys = draw_levels(ax, result);
if strcmp(result.job, 'spectrum')
    for region = result.regions(:)'
        name = sprintf('index %d', region.index);
        keys = [keys, fill_curves(ax, region.curves, index_colour(region.index), name)]; %#ok<AGROW>
    end
    keys = [keys, draw_points(ax, open_lines(result.symbol), 'essential spectrum', '-', 'none', 'k')];
else
    keys = [keys, draw_points(ax, open_lines(result.symbol), 'symbol', ':', 'none', 'k')];
end
keys = [keys, draw_eigenvalues(ax, result.eigenvalues, result.eigenvalue_errors, 'eigenvalues', '.')];
keys = [keys, draw_eigenvalues(ax, result.section, result.section_errors, 'section', 'x')];

set_view(ax, result);
xlabel(ax, 'Re z');
ylabel(ax, 'Im z');
title(ax, result.name, 'Interpreter', 'none');
% Each shape carries its name, and the first of each name stands for the others.
if ~isempty(keys)
    names = arrayfun(@(key) get(key, 'UserData'), keys, 'UniformOutput', false);
    [~, first] = unique(names, 'first');
    first = sort(first);
    legend(ax, keys(first), names(first), 'Location', 'eastoutside');
end
if nargout == 0
    clear ax;
end
end

function keys = draw_levels(ax, result)
% The smallest eps is darkest, and comes last, on top.
PALETTE = [47 85 151; 70 135 189; 99 180 190; 170 217 180] / 255;
keys = [];
count = numel(result.levels);
if count == 0
    return;
end
[~, order] = sort([result.levels.eps]);
for rank = count:-1:1
    level = result.levels(order(rank));
    colour = PALETTE(2, :);
    if count > 1
        colour = interp1(linspace(1, count, size(PALETTE, 1)), PALETTE, rank);
    end
    name = sprintf('\\epsilon = %g', level.eps);
    outer = [];
    if ~result.no_outer_bound
        outer = fill_curves(ax, level.outer.curves, 0.4 * colour + 0.6, name);
        draw_points(ax, closed_lines(level.outer.curves), name, '-', 'none', 0.55 * colour);
    end
    inner = fill_curves(ax, level.inner.curves, colour, name);
    draw_points(ax, closed_lines(level.inner.curves), name, '-', 'none', 0.55 * colour);
    thin = draw_points(ax, open_lines(level.inner.lines), name, '-', 'none', 0.55 * colour);
    dots = draw_points(ax, level.inner.dots, name, 'none', '.', 0.55 * colour);
    corners = reshape([level.inner.undecided; level.outer.undecided], 3, []);
    outlines = [corners([1 2 3 1], :); gap() + zeros(1, size(corners, 2))];
    undecided = draw_points(ax, outlines(:), 'undecided', '-', 'none', [160 24 88] / 255);
    keys = [keys, inner, outer, thin, dots, undecided]; %#ok<AGROW>
end
end

function keys = fill_curves(ax, curves, colour, name)
% A patch for each piece. The curves come largest first, so a hole belongs to the last piece round it.
outlines = {};
for curve = curves(:)'
    if ~curve.hole
        outlines{end + 1} = curve.points; %#ok<AGROW>
        continue;
    end
    z = curve.points(1);
    around = cellfun(@(piece) inpolygon(real(z), imag(z), real(piece), imag(piece)), outlines);
    for owner = find(around, 1, 'last')
        outlines{owner} = with_hole(outlines{owner}, curve.points); %#ok<AGROW>
    end
end
keys = [];
for k = 1:numel(outlines)
    keys = [keys, patch('Parent', ax, 'XData', real(outlines{k}), 'YData', imag(outlines{k}), ...
                        'FaceColor', colour, 'EdgeColor', 'none', 'UserData', name)]; %#ok<AGROW>
end
end

function outline = with_hole(outline, hole)
% Goes to the hole by a short way, round it, and back. It runs the other way round, so it stays open.
[~, from] = min(abs(outline - hole(1)));
[~, to] = min(abs(hole - outline(from)));
outline = [outline(1:from); hole(to:end); hole(1:to); outline(from:end)];
end

function key = draw_points(ax, z, name, style, marker, colour)
key = [];
if ~isempty(z)
    key = line('Parent', ax, 'XData', real(z), 'YData', imag(z), 'LineStyle', style, ...
               'Marker', marker, 'Color', colour, 'UserData', name);
end
end

function keys = draw_eigenvalues(ax, z, errors, name, marker)
% One is in doubt if its estimated error is over this part of the picture's width.
DOUBT = 1 / 200;
doubtful = false(size(z));
if ~isempty(z) && numel(errors) == numel(z)
    width = max([diff(xlim(ax)), max(real(z)) - min(real(z))]);
    doubtful = errors > DOUBT * width;
end
keys = [draw_points(ax, z(~doubtful), name, 'none', marker, 'k'), ...
        draw_points(ax, z(doubtful), [name, ' in doubt'], 'none', 'o', [213 94 0] / 255)];
end

function set_view(ax, result)
% Equal axes round all that is drawn, with a margin; a thin set gets room on its short side.
MARGIN = 0.05;
LEAST_ASPECT = 0.4;
axis(ax, 'tight');
limits = [xlim(ax); ylim(ax)];
sides = diff(limits, 1, 2);
half = max(sides, LEAST_ASPECT * max(sides)) / 2 + MARGIN * max(sides);
limits = mean(limits, 2) + half * [-1 1];
if result.clipped
    limits = reshape(result.region, 2, 2)';
end
set(ax, 'XLim', limits(1, :), 'YLim', limits(2, :), 'DataAspectRatio', [1 1 1], 'Box', 'on', ...
    'Layer', 'top');
end

function colour = index_colour(index)
COLOURS = [0 114 178; 112 112 112; 230 159 0] / 255;
white = 0.65 / max(abs(index), 1);
colour = (1 - white) * COLOURS(sign(index) + 2, :) + white;
end

function z = open_lines(curves)
z = joined(curves, @(points) [points; gap()]);
end

function z = closed_lines(curves)
z = joined(curves, @(points) [points; points(1); gap()]);
end

function z = joined(curves, extend)
parts = arrayfun(@(curve) extend(curve.points), curves, 'UniformOutput', false);
z = vertcat(parts{:});
end

function z = gap()
z = complex(NaN, NaN);
end
