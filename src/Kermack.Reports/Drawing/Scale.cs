using System.Globalization;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Drawing;

/// <summary>An axis laid between two pixel positions.</summary>
internal sealed record Scale(Axis Axis, double Start, double End)
{
    public const double TickSize = 12;

    /// <summary>Far enough off the page to keep a line's direction, and near enough for sound arithmetic.</summary>
    private const double FarAway = 1e6;

    public double Place(double value)
    {
        double share = Axis.IsLogarithmic
            ? value > 0
                ? (Math.Log(value) - Math.Log(Axis.Least)) / (Math.Log(Axis.Most) - Math.Log(Axis.Least))
                : double.NaN
            : (value - Axis.Least) / (Axis.Most - Axis.Least);
        return Start + (End - Start) * Math.Clamp(share, -FarAway, FarAway);
    }

    /// <summary>As many round values as have room, given the pixels that a label needs along the axis.</summary>
    public List<(double At, Lettering Text)> Ticks(Func<Lettering, double> room)
    {
        if (Axis.Categories is { } names)
        {
            return [.. names.Select((name, k) => (Place(k), Lettering.Of(name, TickSize + 1).Within(140)))];
        }

        List<(double At, Lettering Text)> ticks = [];
        for (int most = 10; most >= 2; most--)
        {
            var round =
                Axis.IsDated ? Dates(most)
                : Axis.IsLogarithmic ? Powers(most)
                : Multiples(most);
            ticks = [.. round.Select(tick => (Place(tick.Value), tick.Text))];
            if (
                ticks
                    .Zip(ticks.Skip(1))
                    .All(pair => Math.Abs(pair.First.At - pair.Second.At) >= (room(pair.First.Text) + room(pair.Second.Text)) / 2)
            )
            {
                break;
            }
        }

        return ticks;
    }

    private static Lettering Written(double value, int digits) => Lettering.Of($"{new Number(value, digits)}", TickSize);

    private static Lettering Scientific(string mantissa, int power) =>
        new([new Run(mantissa + "10"), new Run($"{(power < 0 ? "−" : "")}{Math.Abs(power)}", Level: 1)], TickSize);

    private List<(double Value, Lettering Text)> Dates(int most) =>
        CalendarTicks.Between(Axis.Least, Axis.Most, most).ConvertAll(tick => (tick.Day, Lettering.Of($"{tick.Text}", TickSize)));

    private List<(double Value, Lettering Text)> Multiples(int most)
    {
        double rough = (Axis.Most - Axis.Least) / most,
            power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step =
            power
            * (rough / power) switch
            {
                <= 1.0001 => 1,
                <= 2.0001 => 2,
                <= 5.0001 => 5,
                _ => 10,
            };
        double first = Math.Ceiling(Axis.Least / step - 1e-6),
            size = Math.Max(Math.Abs(Axis.Least), Math.Abs(Axis.Most));
        int digits = Math.Clamp((int)Math.Log10(size / step) + 2, 2, 15),
            exponent = (int)Math.Floor(Math.Log10(size) - 0.01);

        // All the numbers on an axis take the same form.
        Lettering Text(double value) =>
            value == 0 || (step >= 1e-4 && size < 1e7) || digits > 5
                ? Written(value, digits)
                : Scientific(
                    (value / Math.Pow(10, exponent)).ToString("0.#####;−0.#####", CultureInfo.InvariantCulture) + "×",
                    exponent
                );

        return
        [
            .. Enumerable
                .Range(0, most + 1)
                .Select(k => (first + k) * step)
                .Where(value => value <= Axis.Most + 1e-6 * step)
                .Select(value => (value, Text(value))),
        ];
    }

    private List<(double Value, Lettering Text)> Powers(int most)
    {
        var (low, high) = (Math.Log10(Axis.Least), Math.Log10(Axis.Most));
        if (high - low < 0.8)
        {
            return Multiples(most);
        }

        int[] strides = [1, 2, 5, 10, 20, 50, 100, 200, 500];
        int stride = strides.First(each => (high - low) / each <= most);
        int[] leads = 3 * (high - low) <= most ? [1, 2, 5] : [1];
        bool isPlain = low > -3.5 && high < 4.9;
        return
        [
            .. from power in Enumerable.Range((int)Math.Floor(low), (int)(high - low) + 2)
            where power % stride == 0
            from lead in leads
            let value = lead * Math.Pow(10, power)
            where value >= Axis.Least * (1 - 1e-9) && value <= Axis.Most * (1 + 1e-9)
            select (value, isPlain ? Written(value, 2) : Scientific(lead == 1 ? "" : $"{lead}×", power)),
        ];
    }
}
