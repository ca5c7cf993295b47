namespace Kermack.Algebra.Expressions;

/// <summary>What a <see cref="Call"/> applies.</summary>
internal enum Function
{
    Pi,

    /// <summary>sum(index, term). It is only shown, in the outline of a model with groups.</summary>
    Sum,
    Exp,
    Log,
    Log10,
    Abs,
    Sin,
    Cos,
    Tan,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Floor,
    Ceil,

    /// <summary>The principal branch of Lambert's W.</summary>
    LambertW,

    /// <summary>The branch of Lambert's W that lies below −1, on [−1/e, 0).</summary>
    LambertWLower,

    /// <summary>Of two or more arguments.</summary>
    Min,

    /// <summary>Of two or more arguments.</summary>
    Max,

    /// <summary>if(condition, then, otherwise).</summary>
    If,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
    Not,
}

internal static class Functions
{
    extension(Function function)
    {
        /// <summary>How the model language spells it.</summary>
        public string Spelling =>
            function switch
            {
                Function.Less => "<",
                Function.LessOrEqual => "<=",
                Function.Greater => ">",
                Function.GreaterOrEqual => ">=",
                Function.LambertWLower => "lambertw_lower",
                _ => function.ToString().ToLowerInvariant(),
            };

        public bool IsComparison => function is >= Function.Less and <= Function.GreaterOrEqual;

        public bool IsCondition => function >= Function.Less;

        /// <summary>Whether its value or slope can jump.</summary>
        public bool IsSwitch => function is Function.Abs or Function.Floor or Function.Ceil or >= Function.Min;

        /// <summary>Whether a comparison holds, given the sign of left − right.</summary>
        public bool Holds(int sign) =>
            function switch
            {
                Function.Less => sign < 0,
                Function.LessOrEqual => sign <= 0,
                Function.Greater => sign > 0,
                _ => sign >= 0,
            };
    }
}
