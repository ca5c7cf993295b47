using Kermack.Algebra.Expressions;

namespace Kermack.Inference.Likelihoods;

/// <summary>
/// A parameter or an initial value to be estimated. Searches move its coordinate: its logarithm, or if it may be negative, its
/// value in units of its size.
/// </summary>
/// <param name="Name">Such as beta or I(0).</param>
/// <param name="Guess">Where the search begins.</param>
/// <param name="Lower">Its least value, which may be 0 or −∞.</param>
/// <param name="Upper">Its greatest, which may be ∞.</param>
internal sealed record Unknown(Symbol Name, double Guess, double Lower, double Upper)
{
    /// <summary>No search goes further from the guess than this many factors of e.</summary>
    private const double Farthest = 60;

    public bool IsLogarithmic => Lower >= 0;

    /// <summary>Whether it is the time of an event or a switch.</summary>
    public bool IsTime { get; init; }

    /// <summary>Why it has a bound that the user did not give, as a clause.</summary>
    public string? BoundReason { get; init; }

    public double Least => Lower == 0 ? Math.Log(Guess) - Farthest : Coordinate(Lower);

    public double Most => IsLogarithmic && double.IsInfinity(Upper) ? Math.Log(Guess) + Farthest : Coordinate(Upper);

    private double Size => Math.Min(Guess == 0 ? 1 : Math.Max(Math.Abs(Guess), IsTime ? 1 : 0), Upper - Lower);

    public double Coordinate(double value) => IsLogarithmic ? Math.Log(value) : value / Size;

    public double Value(double coordinate) => Math.Clamp(IsLogarithmic ? Math.Exp(coordinate) : coordinate * Size, Lower, Upper);

    /// <summary>The derivative of the value by the coordinate.</summary>
    public double Stretch(double value) => IsLogarithmic ? value : Size;
}
