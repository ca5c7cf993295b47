namespace Kermack.Inference.Likelihoods;

/// <summary>One observation of one period.</summary>
/// <param name="Series">The place of the observation in the model's list.</param>
/// <param name="Start">Where the sum of an incidence begins.</param>
/// <param name="Time">When it is taken.</param>
internal sealed record Reading(int Series, double Start, double Time)
{
    /// <summary>What the data hold.</summary>
    public double Value { get; init; } = double.NaN;

    public string Place { get; init; } = "";

    /// <summary>Parameters that take their values from the same row, such as the number tested.</summary>
    public IReadOnlyList<(int Slot, double Value)> Covariates { get; init; } = [];
}

/// <summary>Readings, and the order in which one run takes them.</summary>
internal sealed class Schedule(IReadOnlyList<Reading> readings)
{
    public IReadOnlyList<Reading> Readings => readings;

    public double End { get; } = readings.Max(reading => reading.Time);

    /// <summary>At a stop, the sums of one reading are either noted for its start, or taken.</summary>
    public (double Time, int Reading, bool IsStart)[] Stops { get; } =
    [
        .. readings
            .SelectMany(
                (reading, k) =>
                    new[] { (Time: reading.Start, Reading: k, IsStart: true), (Time: reading.Time, Reading: k, IsStart: false) }
            )
            .OrderBy(stop => stop.Time),
    ];
}

/// <summary>For each reading, the centre and the shape of its distribution, with their slopes by the unknowns' coordinates.</summary>
internal sealed class Prediction(int readings, int unknowns)
{
    /// <summary>Two numbers a reading, and then two for each unknown.</summary>
    private readonly double[] numbers = new double[readings * (2 + 2 * unknowns)];

    public IReadOnlyList<Simulation.SolverWarning> Warnings { get; set; } = [];

    /// <summary>The solver's steps.</summary>
    public long Work { get; set; }

    public Span<double> this[int reading] => numbers.AsSpan(reading * (2 + 2 * unknowns), 2 + 2 * unknowns);

    public bool IsFinite => Numerics.Vectors.AllFinite(numbers);

    public double Centre(int reading) => this[reading][0];

    public double Shape(int reading) => this[reading][1];

    public double CentreSlope(int reading, int unknown) => this[reading][2 + 2 * unknown];
}
