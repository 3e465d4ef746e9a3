using System.Globalization;

namespace Wayfare.Sequencing.Composing;

/// <summary>Refuses work beyond <see cref="CompositionOrder.MaxSteps"/> before it starts.</summary>
internal sealed class StepBudget
{
    private double spent;

    public void Spend(double steps, string cost)
    {
        spent += steps;
        if (spent > CompositionOrder.MaxSteps)
            throw new TooHardException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"This takes {cost} steps, here more than the limit of {CompositionOrder.MaxSteps:N0}. Use fewer functions or a smaller k."
                )
            );
    }
}
