namespace Kermack.Numerics.Sampling;

/// <summary>Points spread over the unit cube. Any one can be had without the others, and from any thread.</summary>
internal interface IUnitSample
{
    long Count { get; }

    double Coordinate(long point, int dimension);
}
