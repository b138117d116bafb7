function text = number_text(value)
% One number, with the digits to be read back exactly.
value = full(double(value));
if imag(value) == 0
    text = lower(sprintf('%.17g', real(value)));
else
    text = lower(sprintf('%.17g%+.17gi', real(value), imag(value)));
end
end
