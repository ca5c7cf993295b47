using System.Globalization;
using Kermack.Formats.Tables;

namespace Kermack.Reports.Drawing;

/// <summary>Round dates along an axis that counts days.</summary>
internal static class CalendarTicks
{
    private const double DaysInMonth = 30.44;

    private static readonly double[] DaySteps = [1 / 24.0, 0.125, 0.25, 0.5, 1, 2, 3, 7, 14];
    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 12_000, 60_000];

    /// <summary>About so many at most. The year is written at the first, and wherever it changes.</summary>
    public static List<(double Day, string Text)> Between(double first, double last, int most)
    {
        double rough = (last - first) / most;
        if (rough <= DaySteps[^1])
        {
            // Day 0 is a Monday, so weeks begin on Mondays.
            double step = DaySteps.First(each => each >= rough);
            var days = Enumerable.Range(0, most + 1).Select(k => (Math.Ceiling(first / step - 1e-6) + k) * step);
            return Labelled([.. days.TakeWhile(day => day <= last + 1e-6).Select(Clock.DateOf)], "d MMM");
        }

        int months = MonthSteps.FirstOrDefault(each => each * DaysInMonth >= rough, MonthSteps[^1]);
        var (from, until) = (Clock.DateOf(first), Clock.DateOf(last));
        var starts = Enumerable
            .Range(12 * from.Year, 12 * (until.Year - from.Year + 1))
            .Where(month => month % months == 0)
            .Select(month => new DateTime(month / 12, month % 12 + 1, 1));
        return Labelled([.. starts.Where(date => date >= from && date <= until)], months < 12 ? "MMM" : "");
    }

    private static List<(double, string)> Labelled(DateTime[] dates, string form) =>
        [
            .. dates.Select(
                (date, k) =>
                {
                    bool opensYear = k == 0 || dates[k - 1].Year != date.Year;
                    string format =
                        date.TimeOfDay > TimeSpan.Zero ? "HH:mm"
                        : opensYear ? $"{form} yyyy"
                        : form;
                    return (Clock.DaysOf(date), date.ToString(format, CultureInfo.InvariantCulture).Trim());
                }
            ),
        ];
}
