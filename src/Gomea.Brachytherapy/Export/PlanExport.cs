using Gomea.Brachytherapy.Cases;
using Gomea.Imaging.Dicom;

namespace Gomea.Brachytherapy.Export;

/// <summary>
/// Writes the case's RTPLAN with other dwell times, as a new and unapproved plan for research. Vendors' private attributes
/// describe the old times and are left out; the source's name and directions are stated in their place.
/// </summary>
internal static class PlanExport
{
    public static byte[] Write(PlanningCase planningCase, double[] seconds, DateTimeOffset now)
    {
        planningCase.CheckTimes(seconds);
        var original = planningCase.Plan.DataSet;
        var file = ExportHeader.Stamp(original.WithoutPrivateElements(), "RTPLAN", Uids.RtPlan, ExportHeader.PlanUid(planningCase, seconds), now)
            .Set(RtTags.RtPlanLabel, "GOMEA RESEARCH").Set(RtTags.RtPlanName, "GOMEA research plan").Set(RtTags.RtPlanDescription, ExportHeader.Warning)
            .Set(RtTags.RtPlanDate, ExportHeader.Date(now)).Set(RtTags.RtPlanTime, ExportHeader.Time(now))
            .Set(RtTags.PlanIntent, "RESEARCH").Set(RtTags.ApprovalStatus, "UNAPPROVED")
            .Remove(RtTags.ReviewDate, RtTags.ReviewTime, RtTags.ReviewerName, RtTags.ReferencedDoseSequence, RtTags.ReferencedRtPlanSequence);
        if (Uids.IsValid(original.Text(Tags.SopInstanceUid)))
        {
            file.SetItems(RtTags.ReferencedRtPlanSequence, ExportHeader.ReferenceTo(original).Set(RtTags.RtPlanRelationship, "PREDECESSOR"));
        }

        var setups = PlanReader.Setups(file);
        PlanReader.FindSource(file, setups.SelectMany(setup => setup.Items(RtTags.ChannelSequence))).Set(RtTags.SourceModelId, planningCase.Source.Name);
        var catheters = new Queue<Catheter>(planningCase.Plan.Catheters);
        foreach (var setup in setups)
        {
            var pulseSeconds = setup.Items(RtTags.ChannelSequence).Where(channel => channel.Items(RtTags.BrachyControlPointSequence).Count > 0)
                .Sum(channel => WriteChannel(channel, catheters.Dequeue(), planningCase, seconds));
            setup.Set(RtTags.TotalReferenceAirKerma, planningCase.Plan.StrengthU * pulseSeconds / 3600);
        }

        WritePrescription(file, planningCase);
        return DicomWriter.Write(file);
    }

    /// <summary>Gives a channel's control points these times, as cumulative weights in seconds.</summary>
    public static void WriteTimes(DicomDataSet channel, double[] seconds)
    {
        var total = 0.0;
        foreach (var (index, point) in channel.Items(RtTags.BrachyControlPointSequence).Index())
        {
            total += index % 2 == 1 ? seconds[index / 2] : 0;
            point.Set(RtTags.CumulativeTimeWeight, total);
        }

        channel.Set(RtTags.ChannelTotalTime, total).Set(RtTags.FinalCumulativeTimeWeight, total);
    }

    // Gives the channel's time in one pulse.
    private static double WriteChannel(DicomDataSet channel, Catheter catheter, PlanningCase planningCase, double[] seconds)
    {
        double[] pulseSeconds = [.. catheter.Dwells.Select(dwell => seconds[dwell] / catheter.Pulses)];
        WriteTimes(channel, pulseSeconds);
        DosePoint[] dosePoints = [.. planningCase.Plan.DosePoints.Where(point => point.Number is not null)];
        var dosesGy = new double[dosePoints.Length];
        foreach (var (index, point) in channel.Items(RtTags.BrachyControlPointSequence).Index())
        {
            var dwell = catheter.FirstDwell + index / 2;
            for (var reference = 0; reference < dosePoints.Length && index % 2 == 1; reference++)
            {
                dosesGy[reference] += seconds[dwell] * planningCase.Calculator.DoseRate(dwell, dosePoints[reference].PositionMm);
            }

            point.Set(RtTags.ControlPointOrientation, planningCase.Plan.Dwells[dwell].Direction.ToArray()).Remove(RtTags.BrachyReferencedDoseReferenceSequence);
            if (dosePoints.Length > 0 && PlanReader.SetupReferences(planningCase.Plan.DataSet).Count == 1)
            {
                point.SetItems(RtTags.BrachyReferencedDoseReferenceSequence, dosePoints.Zip(dosesGy, (reference, doseGy) => new DicomDataSet()
                    .Set(RtTags.CumulativeDoseReferenceCoefficient, doseGy / planningCase.PrescriptionGy).Set(RtTags.ReferencedDoseReferenceNumber, reference.Number!.Value)));
            }
        }

        return pulseSeconds.Sum();
    }

    private static void WritePrescription(DicomDataSet file, PlanningCase planningCase)
    {
        var plan = planningCase.Plan;
        var setupReferences = PlanReader.SetupReferences(file);
        file.FirstItem(RtTags.FractionGroupSequence)?.Remove(RtTags.ReferencedDoseSequence);
        foreach (var reference in setupReferences)
        {
            reference.Remove(RtTags.BrachyApplicationSetupDose, RtTags.BrachyApplicationSetupDoseSpecificationPoint);
        }

        if (setupReferences is [var only])
        {
            only.Set(RtTags.BrachyApplicationSetupDose, planningCase.PrescriptionGy / plan.Catheters[0].Pulses);
        }

        // Oncentra keeps the dose that a point got in this attribute, so it stays only where it is a prescription.
        foreach (var reference in file.Items(RtTags.DoseReferenceSequence).Where(reference => reference.Contains(RtTags.TargetPrescriptionDose)))
        {
            if (reference.Text(RtTags.DoseReferenceType) != "TARGET")
            {
                reference.Remove(RtTags.TargetPrescriptionDose);
            }
            else if (plan.PrescriptionGy != planningCase.PrescriptionGy)
            {
                reference.Set(RtTags.TargetPrescriptionDose, planningCase.PrescriptionGy * plan.Fractions);
            }
        }
    }
}
