// The fixed text of controller.m, in the language that MATLAB and Octave share.

export const OPENING = `function K = controller()
%CONTROLLER A discrete controller: its coefficients, and functions that run it.
%
%   K = controller();
%   state = K.rest;                        % or K.reset(e, u), to take over without a bump
%   [u, state] = K.step(state, e);         % once per sample
%   U = K.simulate(E);                     % from rest, with one row per sample
%   H = K.response(hz);                    % commands by errors by frequencies, without limits
%   K.self_test();                         % raises an error if the test vectors are not met
%   bode(K.sys)                            % K.sys is empty without the control toolbox
%`;

export const CODE = `
K.rest = settled(K, zeros(size(K.D, 2), 1), zeros(size(K.D, 1), 1));
data = K;
K.reset = @(e, u) settled(data, e, u);
K.step = @(state, e) advance(data, state, e);
K.simulate = @(E) simulate(data, E);
K.response = @(hz) response(data, hz);
K.self_test = @() self_test(data);
try
    K.sys = ss(K.A, K.B, K.C, K.D, K.Ts);
catch
    K.sys = [];
end
end

function values = signals(values, count)
if numel(values) ~= count || ~isreal(values) || ~all(isfinite(values(:)))
    error('controller:signals', 'Expected %d finite real number(s).', count);
end
values = double(values(:));
end

function state = settled(K, e, u)
% The states as if the error had stood for long, with the integrators making up the command.
e = signals(e, size(K.D, 2));
missing = signals(u, size(K.D, 1));
state.sections = zeros(size(K.sections, 1), 2);
for n = 1:size(K.cascades, 1)
    p = K.cascades(n, :);
    x = p(3) * e(p(2));
    for k = p(4):p(5)
        c = K.sections(k, :);
        if c(1) == 0
            y = (c(2) + c(3) + c(4)) / (1 + c(5) + c(6)) * x;
            second = c(4) * x - c(6) * y;
        else
            last = double(c(6) ~= 0);
            y = c(3 + last) / c(5 + last) * x;
            second = c(5) * y - c(3) * x;
        end
        state.sections(k, :) = [y - c(2) * x, second];
        x = y;
    end
    missing(p(1)) = missing(p(1)) - x;
end
state.shared = K.restart * missing;
end

function [u, state] = advance(K, state, e)
e = signals(e, size(K.D, 2));
s = state.sections;
wanted = zeros(size(K.D, 1), 1);
for n = 1:size(K.cascades, 1)
    p = K.cascades(n, :);
    x = p(3) * e(p(2));
    for k = p(4):p(5)
        c = K.sections(k, :);
        y = c(2) * x + s(k, 1);
        s(k, :) = c(1) * s(k, :) + [c(3) * x - c(5) * y + s(k, 2), c(4) * x - c(6) * y];
        x = y;
    end
    wanted(p(1)) = wanted(p(1)) + x;
end
wanted = wanted + K.shared_C * state.shared;
u = min(max(wanted, K.limits(:, 1)), K.limits(:, 2));
u(isnan(wanted)) = NaN;
change = K.shared_B * e + K.shared_A * state.shared;
% A state stands still while it would push a command further past its limit.
change(any(((wanted - u) * change.') .* K.shared_C > 0, 1)) = 0;
state.sections = s;
state.shared = state.shared + change;
end

function U = simulate(K, E)
if size(K.D, 2) == 1 && isvector(E)
    E = E(:);
end
U = zeros(size(E, 1), size(K.D, 1));
state = K.rest;
for k = 1:size(E, 1)
    [u, state] = advance(K, state, E(k, :));
    U(k, :) = u.';
end
end

function H = response(K, hz)
H = zeros(size(K.D, 1), size(K.D, 2), numel(hz));
for n = 1:numel(hz)
    half = pi * hz(n) * K.Ts;
    offset = 2i * sin(half) * exp(1i * half); % z - 1, without cancellation
    G = K.shared_C * ((offset * eye(size(K.shared_A)) - K.shared_A) \\ K.shared_B);
    for m = 1:size(K.cascades, 1)
        p = K.cascades(m, :);
        c = K.sections(p(4):p(5), :);
        q = offset + (1 - c(:, 1));
        each = ((c(:, 2) .* q + c(:, 3)) .* q + c(:, 4)) ./ ((q + c(:, 5)) .* q + c(:, 6));
        G(p(1), p(2)) = G(p(1), p(2)) + p(3) * prod(each);
    end
    H(:, :, n) = G;
end
end

function passed = self_test(K)
misses = abs(simulate(K, K.test_errors) - K.test_commands);
passed = all(all(misses <= repmat(K.test_tolerances, size(misses, 1), 1)));
if ~passed
    error('controller:selfTest', 'The self-test FAILED.');
end
end`;
