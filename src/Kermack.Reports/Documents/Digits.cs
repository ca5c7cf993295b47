using System.Globalization;

namespace Kermack.Reports.Documents;

/// <summary>A number rounded for reading: its digits, and a power of ten if it needs one.</summary>
internal sealed record Digits(bool IsNegative, string Mantissa, int? Exponent)
{
    /// <summary>Whole numbers of people keep all their digits, up to a thousand million.</summary>
    public static Digits Of(Number number)
    {
        double size = Math.Abs(number.Value);
        if (!double.IsFinite(size) || size == 0)
        {
            return new Digits(
                number.Value < 0,
                size == 0 ? "0"
                    : double.IsNaN(size) ? "undefined"
                    : "∞",
                null
            );
        }

        string[] parts = size.ToString($"E{number.Digits - 1}", CultureInfo.InvariantCulture).Split('E');
        int exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        static string Trimmed(string digits) => digits.Contains('.') ? digits.TrimEnd('0').TrimEnd('.') : digits;

        return exponent is < -4 or >= 9
            ? new Digits(number.Value < 0, Trimmed(parts[0]), exponent)
            : new Digits(
                number.Value < 0,
                Trimmed(size.ToString($"F{Math.Max(0, number.Digits - 1 - exponent)}", CultureInfo.InvariantCulture)),
                null
            );
    }

    /// <summary>The mantissa, with a whole part of five digits or more in groups of three.</summary>
    public string Grouped(string gap)
    {
        int whole = Mantissa.TakeWhile(char.IsAsciiDigit).Count();
        return string.Concat(
            Mantissa.Select((digit, k) => whole > 4 && k > 0 && k < whole && (whole - k) % 3 == 0 ? gap + digit : $"{digit}")
        );
    }

    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{(IsNegative ? "−" : "")}{Mantissa}{(Exponent is null ? "" : "e")}{Exponent}"
        );
}
