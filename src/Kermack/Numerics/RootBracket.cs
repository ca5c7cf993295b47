namespace Kermack.Numerics;

internal static class RootBracket
{
    /// <summary>
    /// Narrows [<paramref name="lower"/>, <paramref name="upper"/>], at whose ends a function has opposite signs, to two
    /// neighbouring doubles, or to a point where it is zero. It uses the Illinois rule (Dowell and Jarratt, 1971), and
    /// bisects whenever that fails to halve the bracket in three tries, so a function that jumps is handled too.
    /// </summary>
    public static Interval Narrow(Func<double, double> function, double lower, double upper)
    {
        double atLower = function(lower),
            atUpper = function(upper);
        if (atLower == 0 || atUpper == 0)
        {
            return atLower == 0 ? lower : upper;
        }

        bool rises = atLower < 0;
        double widthToBeat = upper - lower;
        for (int tries = 1, lastMoved = 0; Math.BitIncrement(lower) < upper; tries++)
        {
            double next = lower + (upper - lower) * (atLower / (atLower - atUpper));
            if (double.IsNaN(next) || (tries % 4 == 0 && upper - lower > widthToBeat / 2))
            {
                next = lower / 2 + upper / 2;
            }

            widthToBeat = tries % 4 == 0 ? upper - lower : widthToBeat;
            next = Math.Clamp(next, Math.BitIncrement(lower), Math.BitDecrement(upper));
            double value = function(next);
            if (value == 0)
            {
                return next;
            }

            if (value < 0 == rises)
            {
                (lower, atLower, atUpper, lastMoved) = (next, value, lastMoved < 0 ? atUpper / 2 : atUpper, -1);
            }
            else
            {
                (upper, atUpper, atLower, lastMoved) = (next, value, lastMoved > 0 ? atLower / 2 : atLower, 1);
            }
        }

        return new(lower, upper);
    }
}
